import {
  BehaviorSubject,
  combineLatest,
  distinctUntilKeyChanged,
  exhaustMap,
  filter,
  type Observable,
} from 'rxjs';
import type { ask } from '../bridge';
import type { Outbox } from '../store/outbox';
import { backoffDelay } from '../sync/retrier';
import type { Workspace } from '../workspace/workspace';

export type SavingState =
  | { readonly kind: 'saved' }
  | { readonly kind: 'saving' }
  | { readonly kind: 'failed'; readonly reason: string; readonly unsaved: number };

const DISK_CHECK_INTERVAL = 1000;
/** Main closes the window on a page that has not answered in twice this time. */
const CLOSING_PATIENCE = 5000;

const pause = (milliseconds: number): Promise<void> =>
  new Promise((resume) => setTimeout(resume, milliseconds));

/** Whether all that the person has made is on disk. What is not is tried again until it is. */
export class Saving {
  readonly state$ = new BehaviorSubject<SavingState>({ kind: 'saved' });
  private diskTrouble: string | null = null;
  private isRetrying = false;

  constructor(
    private readonly outbox: Outbox,
    private readonly workspace: Workspace,
    private readonly main: typeof ask,
    /** For others who gave up on the disk meanwhile. */
    private readonly onMended: () => void,
  ) {
    combineLatest([outbox.saveState$, workspace.saveState$]).subscribe(() => {
      this.publish();
    });
    this.state$
      .pipe(
        distinctUntilKeyChanged('kind'),
        filter(({ kind }) => kind === 'failed' && !this.isRetrying),
      )
      .subscribe(() => void this.retryUntilSaved());
  }

  /** Changes, templates, saved searches and half-typed texts. */
  get unsavedCount(): number {
    return this.outbox.unsavedCount + this.workspace.unsavedCount;
  }

  /** Says whether everything is saved now. */
  async save(): Promise<boolean> {
    return (await Promise.all([this.outbox.save(), this.workspace.save()])).every(Boolean);
  }

  /** Says how much closing would lose, even if a write hangs. */
  async prepareToClose(): Promise<number> {
    await Promise.race([this.save(), pause(CLOSING_PATIENCE)]);
    return this.unsavedCount;
  }

  /** Says whether a reload would lose nothing, which needs the journal but not IndexedDB. */
  async prepareToReload(): Promise<boolean> {
    await this.save();
    return (await this.outbox.saveInJournal()) && this.workspace.unsavedCount === 0;
  }

  /** A cue that finds work unsaved is passed over, and the next try to save brings another. */
  reloadAfter(cue$: Observable<void>, reload: () => void): void {
    cue$
      .pipe(
        exhaustMap(() => this.prepareToReload()),
        filter(Boolean),
      )
      .subscribe(reload);
  }

  private isFailing(): boolean {
    return this.state$.value.kind === 'failed';
  }

  private publish(): void {
    const states = [this.outbox.saveState$.value, this.workspace.saveState$.value];
    const failure = states.find((state) => state.kind === 'failed');
    const kind = states.some((state) => state.kind === 'saving') ? 'saving' : 'saved';
    if (failure) {
      const reason = this.diskTrouble ?? failure.reason;
      this.state$.next({ kind: 'failed', reason, unsaved: this.unsavedCount });
    } else if (kind !== this.state$.value.kind) this.state$.next({ kind });
  }

  /** At once when the disk has more room than it had, and otherwise less and less often. */
  private async retryUntilSaved(): Promise<void> {
    this.isRetrying = true;
    let [failures, waited, lastFree] = [1, 0, Infinity];
    while (this.isFailing()) {
      this.diskTrouble = await this.main('store.diskTrouble').catch(() => null);
      this.publish();
      const free = await this.main('app.freeDisk').catch(() => 0);
      if (free > lastFree || waited >= backoffDelay(failures, 1)) {
        await this.save();
        // Something else may have failed while that was being written.
        if (!this.isFailing()) break;
        [failures, waited] = [failures + 1, 0];
      }
      lastFree = free;
      await pause(DISK_CHECK_INTERVAL);
      waited += DISK_CHECK_INTERVAL;
    }
    this.diskTrouble = null;
    this.isRetrying = false;
    this.onMended();
  }
}
