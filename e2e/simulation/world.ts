import type { ChangeHeader } from '../../app/shared/changes/header';
import { messageOf } from '../../app/shared/notes/text';
import { Client, isDiskFull, type App } from './client';
import type { Clock } from './clock';
import type { Ledger } from './ledger';
import { MISHAPS } from './link';
import { Person } from './person';
import { nth, Random } from './random';
import { Server } from './server';
import type { Plan, Step } from './steps';

export const NAMES = ['ana', 'ben', 'cai', 'dee', 'eli'];
const DAY = 24 * 3600 * 1000;
const ROUTES = ['push', 'push', 'push', 'pull', 'pull', 'part', 'wait'] as const;
/** Several times the longest backoff. */
const TIME_TO_SETTLE = 120_000;

/** A team and its server, and what each kind of step does to them. */
export class World {
  private typed = 0;

  private constructor(
    readonly clock: Clock,
    readonly ledger: Ledger,
    readonly server: Server,
    readonly clients: readonly Client[],
  ) {}

  static async open(clock: Clock, ledger: Ledger, { seed, clients }: Plan): Promise<World> {
    const server = await Server.open(clock, ledger, new Random(seed, 1));
    const team: Client[] = [];
    for (const [index, name] of NAMES.slice(0, clients).entries()) {
      const role = index === 0 ? 'moderator' : 'editor';
      await server.setRole(name, role);
      team.push(new Client({ name, role }, server, clock, ledger, new Random(seed, 2 + index)));
    }
    await clock.runUntil(() => team.every((client) => client.app), TIME_TO_SETTLE);
    return new World(clock, ledger, server, team);
  }

  async take(step: Step): Promise<void> {
    const client = nth(this.clients, step.client);
    if (!client) return;
    await this.disturb(client, step);
    if (client.app) this.act(client, client.app, step);
    await this.clock.advance(step.pause);
  }

  /** Ends every fault and waits for the team to come to rest. Nobody presses Sync now. */
  async settle(): Promise<void> {
    for (const client of this.clients) {
      Object.assign(client, { failingWrites: [], fuse: Infinity });
      Object.assign(client.link, { online: true, mishaps: [] });
    }
    const asksSomething = ({ app }: Client): boolean =>
      app?.sync.status$.value.kind === 'diverged' ||
      app?.store.outbox.saveState$.value.kind === 'failed';
    const isAtRest = ({ app }: Client): boolean =>
      app?.sync.status$.value.kind === 'up-to-date' &&
      (app.store.checkpoint?.seq ?? 0) === this.server.lastSeq;
    const pauses = (): boolean =>
      !this.clock.hasWork && (this.clients.some(asksSomething) || this.clients.every(isAtRest));

    for (let round = 0; round < 20 && !this.ledger.failure; round++) {
      if (!(await this.clock.runUntil(pauses, TIME_TO_SETTLE))) break;
      if (!this.clients.some(asksSomething)) return;
      for (const { app } of this.clients.filter(asksSomething)) {
        this.attempt(app?.store.outbox.save());
        this.attempt(app?.sync.acceptServer(true));
      }
    }
    const states = this.clients
      .filter((client) => !isAtRest(client))
      .map(({ actor, app }) => [actor.name, app?.sync.status$.value, app?.store.outbox.waiting]);
    this.ledger.fail('nothing is left waiting', JSON.stringify(states));
  }

  /** Runs something that needs time to pass. */
  async finish<T>(work: Promise<T>): Promise<T> {
    let ended = false;
    const end = (): void => {
      ended = true;
    };
    work.then(end, end);
    if (await this.clock.runUntil(() => ended, TIME_TO_SETTLE)) return work;
    throw new Error('An operation never ended');
  }

  async close(): Promise<void> {
    await this.finish(Promise.all(this.clients.map((client) => client.kill())));
    await this.server.close();
    // RxDB chains its idle timers across databases, so one left pending would stall the next run.
    await this.clock.advance(TIME_TO_SETTLE);
  }

  private async disturb(client: Client, { kind, target, choice }: Step): Promise<void> {
    const { name, role } = client.actor;
    if (kind === 'disconnect') client.link.online = false;
    else if (kind === 'reconnect') client.link.online = true;
    else if (kind === 'mishap')
      client.link.mishaps.push({
        route: nth(ROUTES, target) ?? 'push',
        mishap: nth(MISHAPS, choice) ?? 'delay',
      });
    else if (kind === 'kill' && choice % 4 === 0) client.restart();
    else if (kind === 'kill') client.fuse = target % 24;
    else if (kind === 'lose database')
      client.restart({ database: choice % 3 !== 0, copy: choice % 3 !== 1 });
    else if (kind === 'fail writes')
      client.failingWrites = Array.from({ length: 1 + (choice % 8) }, (_, bit) =>
        Boolean((target >> bit) & 1),
      );
    else if (kind === 'set clock') client.clockError = nth([-DAY, DAY, 9000 * DAY], choice) ?? 0;
    else if (kind === 'change role') await this.server.setRole(name, choice % 2 ? 'viewer' : role);
    else if (kind === 'restart server') await this.server.restart(choice);
    else if (kind === 'back up server') await this.server.backUp();
    else if (kind === 'restore server') await this.server.restore();
  }

  private act(client: Client, app: App, { kind, target, choice }: Step): void {
    const { store, sync } = app;
    const { outbox } = store;
    const person = new Person(client, app, this.ledger, () => ++this.typed);
    const listed = (state: ChangeHeader['state']): ChangeHeader[] =>
      outbox.headers.filter((header) => header.state === state);

    if (kind === 'create') person.create();
    else if (kind === 'edit') person.edit(target, choice);
    else if (kind === 'edit in a burst') for (let n = 0; n < 3; n++) person.edit(target, choice);
    else if (kind === 'comment') person.comment(target);
    else if (kind === 'set status') person.setStatus(target, choice);
    else if (kind === 'bulk edit') person.bulkEdit(choice);
    else if (kind === 'import') person.import(choice);
    else if (kind === 'settle') person.settle(target, choice);
    else if (kind === 'undo' || kind === 'redo') this.attempt(store.revert(kind));
    else if (kind === 'undo and redo')
      this.attempt(store.revert('undo').then(() => store.revert('redo')));
    else if (kind === 'compact') this.attempt(this.compact(app, choice % 4 > 0));
    else if (kind === 'save again') this.attempt(outbox.save());
    else if (kind === 'answer divergence') this.attempt(sync.acceptServer(choice % 4 > 0));
    else if (kind === 'reconnect') sync.syncNow();
    else if (kind === 'retry') {
      const header = nth(listed('held'), target);
      if (header) this.attempt(outbox.retry(header.id));
    } else if (kind === 'discard') {
      // A send-back may be the last copy of other people's work, so its discard would excuse any loss.
      const own = [...listed('held'), ...listed('waiting')].filter((h) => h.kind !== 'resend');
      const header = nth(own, target);
      if (!header) return;
      this.ledger.discarded.add(header.id);
      this.attempt(outbox.discard([header.id]));
    }
  }

  /** With so few notes, the store's own threshold of small pages would seldom be reached. */
  private async compact({ store }: App, thorough: boolean): Promise<void> {
    while (await store.tidySome(thorough ? 1 : undefined)) this.ledger.count('compaction');
  }

  /** A person's action may fail on a full disk, and for no other reason. */
  private attempt(action: Promise<unknown> | undefined): void {
    action?.catch((error: unknown) => {
      if (!isDiskFull(error)) this.ledger.fail('actions succeed', messageOf(error));
    });
  }
}
