import { exhaustMap, startWith, switchMap, timer, type Observable, type Subscription } from 'rxjs';

export const QUIET_TIME = 2 * 60_000;
export const REST_TIME = 60 * 60_000;

/**
 * Backs up once the user has been still for a while, then rests. It goes by timers alone, so a
 * wrong clock changes nothing. `backUp` says whether it found anything new.
 */
export function backUpWhenQuiet(
  activity$: Observable<unknown>,
  backUp: () => Promise<boolean>,
  onFailure: (error: unknown) => void,
): Subscription {
  const attempt = async (): Promise<void> => {
    try {
      if (!(await backUp())) return;
    } catch (error) {
      onFailure(error);
    }
    await new Promise((resume) => setTimeout(resume, REST_TIME));
  };
  return activity$
    .pipe(
      startWith(null),
      switchMap(() => timer(QUIET_TIME, QUIET_TIME)),
      exhaustMap(attempt),
    )
    .subscribe();
}
