import { BehaviorSubject, firstValueFrom, fromEvent, merge, Subject, timer } from 'rxjs';
import { SyncError, toProblem, type Problem } from './problem';

export type Activity = 'push' | 'push again' | 'pull' | 'watch' | 'compare';

const FIRST_DELAY = 500;
const LONGEST_DELAY = 30_000;

/** Doubles with each failure; the random half keeps a team's desktops from returning all at once. */
export const backoffDelay = (failures: number, random: number): number =>
  Math.min(LONGEST_DELAY, FIRST_DELAY * 2 ** (failures - 1)) * (0.5 + random / 2);

/** A failure with which the server, or a proxy before it, asked to be left alone for a while. */
export class PauseAsked extends SyncError {
  constructor(
    { kind, reason }: Problem,
    code: string | undefined,
    readonly seconds: number,
  ) {
    const time = seconds < 120 ? `${Math.ceil(seconds)} s` : `${Math.ceil(seconds / 60)} minutes`;
    super(
      { kind, reason: `${reason} Cairn was asked to wait ${time}, and will go on after that.` },
      code,
    );
  }
}

/** Repeats what fails, and knows what each activity is stuck on. */
export class Retrier {
  readonly problems$ = new BehaviorSubject<ReadonlyMap<Activity, Problem>>(new Map());
  private readonly failures = new Map<Activity, number>();
  private readonly wake$ = new Subject<void>();
  private readonly askedPauses = new Set<Promise<unknown>>();

  constructor(
    private readonly signal: AbortSignal,
    private readonly random: () => number,
  ) {}

  /** Resolves with the first success, or with undefined once sync is stopped. */
  async persist<T>(activity: Activity, attempt: () => Promise<T>): Promise<T | undefined> {
    while (!this.signal.aborted) {
      try {
        if (this.askedPauses.size > 0) await this.rest();
        return await attempt();
      } catch (error) {
        await this.backOff(activity, error);
      }
    }
    return undefined;
  }

  async backOff(activity: Activity, error: unknown): Promise<void> {
    if (this.signal.aborted) return;
    const failures = (this.failures.get(activity) ?? 0) + 1;
    this.failures.set(activity, failures);
    if (error instanceof PauseAsked) this.pauseAll(error.seconds);
    const pause = timer(backoffDelay(failures, this.random()));
    const over = firstValueFrom(merge(pause, this.wake$, fromEvent(this.signal, 'abort')));
    this.problems$.next(new Map(this.problems$.value).set(activity, toProblem(error)));
    await over;
  }

  /** Waits out the pauses that the server asked for. They hold for every activity, and no `wake` ends them. */
  async rest(): Promise<void> {
    for (const pause of this.askedPauses) await pause;
    this.signal.throwIfAborted();
  }

  succeeded(activity: Activity): void {
    if (!this.failures.delete(activity)) return;
    const problems = new Map(this.problems$.value);
    if (problems.delete(activity)) this.problems$.next(problems);
    // What is back for one activity is likely back for the others.
    this.wake();
  }

  /** The server has answered, so nothing is offline, though a long transfer may be far from done. */
  reached(): void {
    const left = [...this.problems$.value].filter(([, { kind }]) => kind !== 'offline');
    if (left.length < this.problems$.value.size) this.problems$.next(new Map(left));
  }

  wake(): void {
    this.wake$.next();
  }

  private pauseAll(seconds: number): void {
    const pause = firstValueFrom(merge(timer(seconds * 1000), fromEvent(this.signal, 'abort')));
    this.askedPauses.add(pause);
    void pause.then(() => this.askedPauses.delete(pause));
  }
}
