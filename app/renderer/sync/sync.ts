import { BehaviorSubject, combineLatest, Subscription } from 'rxjs';
import { SerialQueue } from '../../shared/serial-queue';
import type { Owner } from '../../shared/sync/owner';
import type { Store } from '../store/store';
import { Comparer, type Comparison } from './compare';
import { isDivergence, type Problem } from './problem';
import type { Progress } from './pusher';
import { Replication } from './replication';
import { Retrier } from './retrier';
import { REPLACED, ServerClient, type Transport } from './server-client';
import { foremostProblem, type SyncStatus } from './status';

/** One spell of talking to the server. Everything in it ends with its signal. */
interface Run {
  readonly abort: AbortController;
  readonly client: ServerClient;
  readonly retrier: Retrier;
  readonly subscriptions: Subscription;
  replication?: Replication;
}

const NOT_SENT_BACK = 'You chose not to send these back to the server. Retry sends them.';
const LEFT_BEHIND =
  'You had these when you changed teams. Retry sends the server what it lacks of them.';

/** Keeps a store in step with a team's server, and tells how that is going. */
export class Sync {
  readonly status$ = new BehaviorSubject<SyncStatus>({ kind: 'no-team' });
  private readonly transitions = new SerialQueue();
  private server: string | null = null;
  private run: Run | undefined;
  private comparison: Comparison | undefined;

  constructor(
    private readonly store: Store,
    private readonly transport: Transport,
    private readonly random: () => number = Math.random,
  ) {}

  /** Syncs with the server of this id from now on, or with none. */
  connect(server: string | null, url?: string): Promise<void> {
    return this.transitions.run(async () => {
      await this.endRun();
      this.server = server;
      // What fails here is done again at the next start, and before any change of team.
      await this.store.teams
        .follow(server === null ? undefined : { server, url })
        .catch((error: unknown) => {
          console.warn('Could not sort the changes by team:', error);
        });
      this.replicate();
    });
  }

  syncNow(): void {
    this.run?.retrier.wake();
    this.run?.replication?.puller.request();
  }

  /** Answers the `diverged` status. What is not sent is kept, as a held change or as another team's. */
  acceptServer(sendBack: boolean): Promise<void> {
    return this.transitions.run(async () => {
      if (!this.comparison) return;
      const { pages, lacking } = this.comparison;
      const from = this.otherTeamThan(this.comparison);
      if (from) return this.changeTeam(this.comparison, from, sendBack);
      await this.store.switchLineage(pages, lacking, sendBack ? undefined : NOT_SENT_BACK);
      await this.endRun();
      this.replicate();
    });
  }

  private otherTeamThan({ server }: Comparison): Owner | undefined {
    const { team } = this.store.outbox;
    return team?.server === server ? undefined : team;
  }

  /** All is first set aside and only then brought over, so that a kill half way sends nothing. */
  private async changeTeam(to: Comparison, from: Owner, bringsWork: boolean): Promise<void> {
    const { outbox, teams } = this.store;
    await teams.claim();
    if (!(await outbox.save())) throw new Error('Your changes could not be saved.');
    const refused = new Set(outbox.held.map(({ id }) => id));
    await this.store.switchLineage(to.pages, to.lacking, LEFT_BEHIND);
    try {
      await teams.resume();
      if (bringsWork)
        await teams.bring(
          outbox.headers.filter(({ id, team }) => team?.server === from.server && !refused.has(id)),
        );
    } finally {
      await this.endRun();
      this.server = to.server ?? this.server;
      this.replicate();
    }
  }

  private startRun(server: string): Run {
    const abort = new AbortController();
    const retrier = new Retrier(abort.signal, this.random);
    const client = new ServerClient(this.transport, server, abort.signal, () => retrier.reached());
    this.run = { abort, client, retrier, subscriptions: new Subscription() };
    return this.run;
  }

  private async endRun(): Promise<void> {
    const { run } = this;
    this.run = this.comparison = undefined;
    run?.subscriptions.unsubscribe();
    run?.abort.abort();
    await run?.replication?.close();
  }

  private replicate(): void {
    if (this.server === null) {
      this.status$.next({ kind: 'no-team' });
      return;
    }
    const { outbox } = this.store;
    const run = this.startRun(this.server);
    // The server would turn a push down, but only after reading it.
    if (this.store.checkpoint && this.store.checkpoint.server !== this.server) {
      this.compareAfter(run, REPLACED);
      return;
    }
    const { pusher, puller } = (run.replication = new Replication(
      this.store,
      run.client,
      run.retrier,
      run.abort.signal,
    ));
    const inputs = [
      run.retrier.problems$,
      puller.upToDate$,
      pusher.progress$,
      puller.progress$,
      outbox.headers$,
    ] as const;
    run.subscriptions.add(
      combineLatest(inputs).subscribe(([problems, upToDate, sending, receiving]) => {
        const problem = foremostProblem(problems.values());
        if (problem && isDivergence(problem)) this.compareAfter(run, problem);
        else if (problem) this.status$.next({ kind: 'stuck', problem });
        else if (upToDate && outbox.waiting.length === 0) this.status$.next({ kind: 'up-to-date' });
        else
          this.status$.next({
            kind: 'syncing',
            sending: sending ?? undefined,
            receiving: receiving ?? undefined,
          });
      }),
    );
  }

  private compareAfter(failed: Run, cause: Problem): void {
    this.status$.next({ kind: 'comparing', cause });
    void this.transitions.run(async () => {
      if (this.run !== failed || this.server === null) return;
      await this.endRun();
      void this.compare(this.startRun(this.server), cause);
    });
  }

  private async compare(run: Run, cause: Problem): Promise<void> {
    run.subscriptions.add(
      run.retrier.problems$.subscribe((problems) => {
        const problem = problems.get('compare');
        if (problem && isDivergence(problem)) this.compareAfter(run, problem);
        else if (problem) this.status$.next({ kind: 'stuck', problem });
      }),
    );
    const comparer = new Comparer(this.store.view, run.client);
    const showProgress = (progress: Progress): void => {
      this.status$.next({ kind: 'comparing', cause, progress });
    };
    await run.retrier.persist('compare', async () => {
      const comparison = await comparer.run(showProgress);
      run.abort.signal.throwIfAborted();
      this.comparison = comparison;
      const { lacking, missingNotes } = comparison;
      const otherTeam = this.otherTeamThan(comparison);
      const unsent = otherTeam ? this.store.outbox.waiting.length : 0;
      if (lacking.length + unsent === 0) await this.acceptServer(false);
      else
        this.status$.next({
          kind: 'diverged',
          cause,
          otherTeam,
          missingNotes,
          outdatedNotes: lacking.length - missingNotes,
        });
    });
  }
}
