import { replicateRxCollection, type RxReplicationState } from 'rxdb/plugins/replication';
import { filter, firstValueFrom, fromEvent, merge, Subscription } from 'rxjs';
import { SerialQueue } from '../../shared/serial-queue';
import type { JsonDocument } from '../store/database';
import type { Store } from '../store/store';
import { Puller } from './puller';
import { Pusher } from './pusher';
import type { Retrier } from './retrier';
import type { ServerClient } from './server-client';

type ReplicationState = RxReplicationState<JsonDocument, unknown>;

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
      merge(this.puller.lost$, store.outbox.offered$).subscribe(() => void this.push()),
    );
    void retrier.persist('watch', () => this.watch());
  }

  /** Call once the signal has aborted. */
  async close(): Promise<void> {
    // Cancelling waits for a page that is being stored, which must still reach the view.
    for (const state of this.states) await state.cancel();
    this.subscriptions.unsubscribe();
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
    // The first wait returns at once, to show without delay that the link is back.
    for (let seconds: number | undefined = 0; ; seconds = undefined) {
      await firstValueFrom(
        merge(this.puller.upToDate$.pipe(filter(Boolean)), fromEvent(this.signal, 'abort')),
      );
      if (await this.server.wait({ checkpoint: this.store.checkpoint, seconds }))
        this.puller.request();
      this.retrier.succeeded('watch');
    }
  }
}
