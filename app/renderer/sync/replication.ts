import { replicateRxCollection, type RxReplicationState } from 'rxdb/plugins/replication';
import {
  exhaustMap,
  filter,
  firstValueFrom,
  fromEvent,
  merge,
  Subscription,
  timer,
  type Observable,
} from 'rxjs';
import { SerialQueue } from '../../shared/serial-queue';
import type { JsonDocument } from '../store/database';
import type { Store } from '../store/store';
import { SyncError } from './problem';
import { Puller } from './puller';
import { NOT_KEPT, Pusher } from './pusher';
import type { Retrier } from './retrier';
import type { ServerClient } from './server-client';

type ReplicationState = RxReplicationState<JsonDocument, unknown>;

/** The least time from one wait to the next when no notes came, however soon the server answers. */
const IDLE_ROUND = 1000;

/**
 * RxDB's live replication of `changes` (push only) and `batches` (pull only). Its handlers never
 * throw, because RxDB would repeat them at a fixed pace; the retrier backs off instead.
 */
export class Replication {
  readonly pusher: Pusher;
  readonly puller: Puller;
  private readonly states: ReplicationState[];
  private readonly subscriptions = new Subscription();
  private readonly pushes = new SerialQueue();

  constructor(
    private readonly store: Store,
    private readonly server: ServerClient,
    private readonly retrier: Retrier,
    private readonly signal: AbortSignal,
  ) {
    this.pusher = new Pusher(store, server);
    this.puller = new Puller(store, server, this.pusher.accepted);
    this.states = [this.replicateChanges(), this.replicateBatches()];
    this.subscriptions.add(
      this.pusher.answered$.subscribe(() => {
        this.puller.request();
      }),
    );
    // RxDB passes over a document that is as it last pushed it, so it would never send these.
    this.subscriptions.add(
      merge(this.lossesAfterPause(), store.outbox.offered$).subscribe(() => void this.push()),
    );
    void retrier.persist('watch', () => this.watch());
  }

  /** Call once the signal has aborted. */
  async close(): Promise<void> {
    // Cancelling waits for a page that is being stored, which must still reach the view.
    for (const state of this.states) await state.cancel();
    this.subscriptions.unsubscribe();
  }

  /** A server that keeps losing what it accepts is failing, until those changes wait no more. */
  private lossesAfterPause(): Observable<void> {
    const { retrier, puller, store } = this;
    let lost = new Set<string>();
    this.subscriptions.add(puller.lost$.subscribe((ids) => (lost = new Set(ids))));
    this.subscriptions.add(
      store.outbox.headers$.subscribe(() => {
        if (lost.size === 0 || store.outbox.waiting.some(({ id }) => lost.has(id))) return;
        lost.clear();
        retrier.succeeded('push again');
      }),
    );
    return puller.lost$.pipe(
      exhaustMap(() => retrier.backOff('push again', new SyncError(NOT_KEPT))),
    );
  }

  private push(): Promise<void> {
    return this.pushes.run(async () => {
      await this.retrier.persist('push', () => this.pusher.sendWaiting());
      this.retrier.succeeded('push');
    });
  }

  private replicateChanges(): ReplicationState {
    // The outbox, not RxDB's batch, says what goes: changes must keep the order they were made in.
    const handler = async (): Promise<never[]> => {
      await this.push();
      return [];
    };
    return replicateRxCollection<JsonDocument, unknown>({
      collection: this.store.database.rx.changes,
      replicationIdentifier: 'push',
      waitForLeadership: false,
      toggleOnDocumentVisible: false,
      push: { batchSize: 1000, handler },
    });
  }

  private replicateBatches(): ReplicationState {
    const { puller, retrier } = this;
    const state = replicateRxCollection<JsonDocument, unknown>({
      collection: this.store.database.rx.batches,
      replicationIdentifier: 'pull',
      waitForLeadership: false,
      toggleOnDocumentVisible: false,
      pull: {
        stream$: puller.resync$,
        handler: async () => {
          const document = await retrier.persist('pull', () => puller.next());
          return {
            documents: document ? [{ ...document, _deleted: false }] : [],
            checkpoint: undefined,
          };
        },
      },
    });
    this.subscriptions.add(
      state.received$.subscribe(({ id }) => {
        retrier.succeeded('pull');
        puller.stored(id);
      }),
    );
    this.subscriptions.add(
      puller.upToDate$.pipe(filter(Boolean)).subscribe(() => {
        retrier.succeeded('pull');
      }),
    );
    this.subscriptions.add(
      state.error$.subscribe((error) => {
        void retrier.backOff('pull', error).then(() => {
          puller.notStored();
          puller.request();
        });
      }),
    );
    return state;
  }

  /** Runs until the connection fails, asking for a pull whenever the server has news. */
  private async watch(): Promise<never> {
    await this.server.session();
    this.puller.request();
    const upToDate$ = this.puller.upToDate$.pipe(filter(Boolean));
    // The first wait returns at once, to show without delay that the link is back.
    for (let seconds: number | undefined = 0; ; seconds = undefined) {
      await this.until(upToDate$);
      await this.retrier.rest();
      const { checkpoint } = this.store;
      const round = firstValueFrom(timer(seconds === 0 ? 0 : IDLE_ROUND));
      if (await this.server.wait({ checkpoint, seconds })) this.puller.request();
      this.retrier.succeeded('watch');
      await this.until(upToDate$);
      if (this.store.checkpoint?.seq === checkpoint?.seq) await round;
    }
  }

  private async until(event$: Observable<unknown>): Promise<void> {
    if (!this.signal.aborted) await firstValueFrom(merge(event$, fromEvent(this.signal, 'abort')));
  }
}
