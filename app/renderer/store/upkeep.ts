import { concatMap, debounceTime, startWith, type Subscription } from 'rxjs';
import type { Store } from './store';

const QUIET_TIME = 2000;
const PAUSE_BETWEEN_STEPS = 50;

/** Compacts the store whenever the notes have been still for a while, in steps that leave the UI free. */
export function keepTidy(store: Store): Subscription {
  const tidy = async (): Promise<void> => {
    try {
      while (await store.tidySome())
        await new Promise((resume) => setTimeout(resume, PAUSE_BETWEEN_STEPS));
    } catch (error) {
      // Nothing is lost by it, and the next change brings another try.
      console.warn('Could not compact the store:', error);
    }
  };
  return store.view.changed$
    .pipe(startWith([]), debounceTime(QUIET_TIME), concatMap(tidy))
    .subscribe();
}
