import type { Journal } from '../../app/renderer/store/journal';
import { Store } from '../../app/renderer/store/store';
import { Sync } from '../../app/renderer/sync/sync';
import type { Edit } from '../../app/shared/changes/change';
import type { Actor } from '../../app/shared/changes/permissions';
import { messageOf } from '../../app/shared/notes/text';
import type { Clock } from './clock';
import { Disk, journalOn, pageCopyOn, storageOn, type Access } from './disk';
import type { Ledger } from './ledger';
import { Link } from './link';
import type { Random } from './random';
import { EPOCH, UNREACHABLE, type Server } from './server';

const DISK_FULL = 'No space left on the simulated disk';
export const isDiskFull = (error: unknown): boolean =>
  messageOf(error) === DISK_FULL || messageOf(error).endsWith('could not be saved.');

export interface App {
  readonly store: Store;
  readonly sync: Sync;
}

/** From one start of the app to its kill. */
interface Life {
  dead: boolean;
  app?: App;
}

/** One person's computer: the real store and sync module, on a simulated disk and link. */
export class Client {
  readonly link: Link;
  clockError = 0;
  /** Whether each of the coming writes fails. */
  failingWrites: boolean[] = [];
  /** How many more moments of disk work the app has to live. */
  fuse = Infinity;
  private disk = new Disk();
  private life: Life = { dead: false };
  /** Each life opens only once the last has closed, which keeps within RxDB's collection limit. */
  private turn: Promise<void> = Promise.resolve();

  constructor(
    readonly actor: Actor,
    private readonly server: Server,
    private readonly clock: Clock,
    private readonly ledger: Ledger,
    readonly random: Random,
  ) {
    this.link = new Link(actor.name, server, clock, ledger, random);
    this.start();
  }

  /** Undefined while it starts. */
  get app(): App | undefined {
    return this.life.app;
  }

  restart(loses: { database?: boolean; copy?: boolean } = {}): void {
    void this.kill();
    this.ledger.count('kill');
    if (loses.copy) this.disk.pages.clear();
    if (loses.database) {
      this.disk.collections.clear();
      for (const change of this.ledger.changes.values())
        if (change.author === this.actor.name && change.committed) change.forgotten = true;
    }
    this.start();
  }

  /** The dead app winds down on a disk that nobody will read again, and with no network. */
  kill(): Promise<void> {
    const { life } = this;
    life.dead = true;
    this.fuse = Infinity;
    this.disk = this.disk.copy();
    this.turn = this.turn.then(async () => {
      await life.app?.sync.connect(null);
      await life.app?.store.close();
    });
    return this.turn;
  }

  private start(): void {
    const life: Life = (this.life = { dead: false });
    const { disk } = this;
    this.turn = this.turn
      .then(() => (life.dead ? undefined : this.open(life, disk)))
      .catch((error: unknown) => {
        if (life.dead) return;
        if (isDiskFull(error)) this.restart();
        else this.ledger.fail('the store opens', `${this.actor.name}: ${messageOf(error)}`);
      });
  }

  private async open(life: Life, disk: Disk): Promise<void> {
    const access = this.accessFor(life);
    const store = await Store.open({
      name: `${this.actor.name}-${this.random.hex(4)}`,
      storage: storageOn(disk, access),
      journal: this.recorded(journalOn(disk, access)),
      copy: pageCopyOn(disk, access),
      actor: this.actor,
      client: 'Simulation',
      now: () => EPOCH + Math.floor(this.clock.now) + this.clockError,
      newId: this.random.uuid,
    });
    const sync = new Sync(
      store,
      (...request) => (life.dead ? Promise.resolve(UNREACHABLE) : this.link.transport(...request)),
      this.random.next,
    );
    life.app = { store, sync };
    if (life.dead) return;
    this.observe(life, store);
    await sync.connect(this.server.id);
  }

  private accessFor(life: Life): Access {
    const pause = async (): Promise<void> => {
      if (life.dead) return;
      await this.clock.delay(this.random.below(4));
      if (life === this.life && this.fuse-- <= 0) this.restart();
    };
    return async (kind, operation) => {
      await pause();
      if (kind === 'read') return operation();
      if (!life.dead && this.failingWrites.shift()) {
        this.ledger.count('failed write');
        throw new Error(DISK_FULL);
      }
      const result = await operation();
      await pause();
      return result;
    };
  }

  /** Undos and send-backs are made inside the store, so the ledger learns of them here. */
  private recorded(journal: Journal): Journal {
    return {
      ...journal,
      append: (header, parts) => {
        const { id, kind, reverts } = header;
        if (!this.ledger.changes.has(id)) {
          const edits = parts.flatMap((part) => JSON.parse(part) as Edit[]);
          this.ledger.changes.set(id, { id, author: this.actor.name, edits, typed: [], reverts });
          this.ledger.count(kind);
        }
        return journal.append(header, parts);
      },
    };
  }

  private observe(life: Life, { outbox, view }: Store): void {
    const { ledger } = this;
    for (const { id } of outbox.waiting)
      for (const { note } of ledger.changes.get(id)?.edits ?? [])
        if (!view.isUnsynced(view.slotOf(note) ?? -1))
          ledger.fail('an action is all or nothing', `After a restart, ${id} lacks note ${note}.`);

    outbox.saveState$.subscribe(({ kind }) => {
      if (kind === 'saved' && !life.dead)
        for (const { id } of outbox.headers) ledger.mark(id, 'saved');
    });
    outbox.headers$.subscribe((headers) => {
      for (const { id, state } of life.dead ? [] : headers) {
        if (state === 'held') ledger.mark(id, 'refused');
        if (state === 'confirmed' && !ledger.changes.get(id)?.committed)
          ledger.fail('only what the server has is confirmed', `${id} never reached the server.`);
      }
    });
  }
}
