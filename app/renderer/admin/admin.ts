import { BehaviorSubject, combineLatest, distinctUntilChanged, map } from 'rxjs';
import type { SyncState, UpdateState } from '../../shared/admin/bridge';
import type { Tags } from '../../shared/notes/tags';
import { ask, listen } from '../bridge';
import type { CoreApp } from '../shell/app';
import type { SyncStatus } from '../sync/status';

export const syncStateOf = (status: SyncStatus): SyncState =>
  status.kind === 'stuck' ? status.problem.kind : status.kind;

/** The page's side of what admins set up: default tags, news of updates, invite links and the log. */
export class Admin {
  /** Null until the feed has been asked, and for ever if there is none. */
  readonly update$ = new BehaviorSubject<UpdateState | null>(null);

  constructor(private readonly app: CoreApp) {
    const { sync, store, membership, dialog$ } = app;
    listen('updates.state', (state) => this.update$.next(state));
    listen('team.link', (link) => membership.link$.next(link));
    // A link waits for the dialog that is open, which may hold typed text.
    combineLatest([membership.link$, dialog$]).subscribe(([link, dialog]) => {
      if (link && !dialog) queueMicrotask(() => dialog$.next(dialog$.value ?? 'team'));
    });
    sync.status$.pipe(map(syncStateOf), distinctUntilChanged()).subscribe((state) => {
      void ask('log.sync', { state, waiting: store.outbox.waiting.length });
    });
  }

  async setDefaultTags(tags: Tags): Promise<void> {
    this.app.defaultTags$.next(await ask('defaultTags.set', tags));
  }
}
