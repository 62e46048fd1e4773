import { BehaviorSubject } from 'rxjs';
import type { Actor } from '../../shared/changes/permissions';
import type { BridgeEvents, Team } from '../../shared/desktop/bridge';
import { ask } from '../bridge';
import type { Store } from '../store/store';
import type { Sync } from '../sync/sync';

/** Before joining, edits have no name; the server gives them one. */
export const actorOf = (team: Team | null): Actor => ({
  name: team?.name ?? '',
  role: team?.role ?? 'editor',
});

/** The team that this desktop has joined. The store and the sync follow it. */
export class Membership {
  /** An invite link that the user has yet to answer. */
  readonly link$ = new BehaviorSubject<BridgeEvents['team.link'] | null>(null);

  constructor(
    readonly team$: BehaviorSubject<Team | null>,
    store: Store,
    private readonly sync: Sync,
  ) {
    team$.subscribe((team) => {
      store.setActor(actorOf(team));
      void sync.connect(team?.server ?? null, team?.url);
    });
  }

  get actor(): Actor {
    return actorOf(this.team$.value);
  }

  async join(): Promise<void> {
    // Main sends each request to the team that it is in by then, so none may be under way.
    await this.sync.connect(null);
    let team: Team | undefined;
    try {
      team = await ask('team.join');
    } finally {
      this.team$.next(team ?? this.team$.value);
    }
  }

  async leave(): Promise<void> {
    await ask('team.leave');
    this.team$.next(null);
  }
}
