import { sql } from 'kysely';
import { readServer, type Database } from '../../app/server/database/database';
import { openMemoryDatabase } from '../../app/server/database/sqlite';
import type { Tables } from '../../app/server/database/tables';
import type { Environment } from '../../app/server/environment';
import { ServerError } from '../../app/server/errors';
import { loadNotes } from '../../app/server/notes/load';
import { rebuildSearchIndex } from '../../app/server/notes/search-index';
import { SyncService } from '../../app/server/sync/service';
import { addUser } from '../../app/server/users/users';
import type { Role } from '../../app/shared/changes/change';
import type { Note } from '../../app/shared/notes/note';
import { messageOf } from '../../app/shared/notes/text';
import type { Exchange, PushReply, PushRequest, SyncRoute } from '../../app/shared/sync/protocol';
import type { Clock } from './clock';
import type { Commit, Ledger } from './ledger';
import type { Random } from './random';

export const EPOCH = Date.UTC(2026, 0, 1);
export const UNREACHABLE: Exchange = { kind: 'unreachable', reason: 'No answer.' };

/** Parents before children. Users are left out, so that tokens and roles outlive a restore. */
const BACKED_UP = [
  'server',
  'changes',
  'notes',
  'note_versions',
  'note_tags',
  'note_comments',
  'note_conflicts',
  'staged_parts',
] as const;

interface Backup {
  readonly rows: ReadonlyMap<keyof Tables, object[]>;
  readonly log: readonly Commit[];
}

/** The real service on a database in memory, with a record of the order in which it commits. */
export class Server {
  log: Commit[] = [];
  lastSeq = 0;
  wasRestored = false;
  private downUntil = 0;
  private backup: Backup | undefined;
  private readonly users = new Map<string, { token: string; role: Role }>();

  private constructor(
    private readonly clock: Clock,
    private readonly ledger: Ledger,
    private readonly environment: Environment,
    private readonly database: Database,
    private service: SyncService,
  ) {}

  static async open(clock: Clock, ledger: Ledger, random: Random): Promise<Server> {
    const environment = { now: (): number => EPOCH + Math.floor(clock.now), randomHex: random.hex };
    const database = await openMemoryDatabase({ environment });
    const service = await SyncService.open(database, environment);
    return new Server(clock, ledger, environment, database, service);
  }

  get id(): string {
    return this.service.serverId;
  }

  async setRole(name: string, role: Role): Promise<void> {
    const known = this.users.get(name)?.token;
    if (known)
      await this.database.write((db) =>
        db.updateTable('users').set({ role }).where('name', '=', name).execute(),
      );
    const token = known ?? (await addUser(this.database, { name, role }, this.environment));
    this.users.set(name, { token, role });
  }

  async answer(
    name: string,
    route: SyncRoute,
    body: unknown,
    abort: AbortSignal,
  ): Promise<Exchange> {
    const { service } = this;
    const user = this.users.get(name);
    if (!user || this.clock.now < this.downUntil) return UNREACHABLE;
    if (route !== 'wait') this.clock.holds++;
    try {
      const reply = await service.answer(route, user.token, body, abort);
      if (route === 'push')
        await this.record(name, user.role, body as PushRequest, JSON.parse(reply) as PushReply);
      return service === this.service ? { kind: 'reply', status: 200, body: reply } : UNREACHABLE;
    } catch (error) {
      if (error instanceof ServerError && error.code !== 'invalid')
        return {
          kind: 'reply',
          status: error.status,
          body: JSON.stringify(error.toReply(this.id)),
        };
      this.ledger.fail('the server answers', `${route} from ${name}: ${messageOf(error)}`);
      return UNREACHABLE;
    } finally {
      if (route !== 'wait') this.clock.holds--;
    }
  }

  async restart(downFor: number): Promise<void> {
    const old = this.service;
    this.downUntil = this.clock.now + downFor;
    this.service = await SyncService.open(this.database, this.environment);
    old.stopWaiting();
  }

  async backUp(): Promise<void> {
    const rows = new Map<keyof Tables, object[]>();
    await this.database.read(async (db) => {
      for (const table of BACKED_UP)
        rows.set(table, await db.selectFrom(table).selectAll().execute());
    });
    this.backup = { rows, log: [...this.log] };
  }

  async restore(): Promise<void> {
    const { backup } = this;
    if (!backup) return;
    await this.restart(20);
    await this.database.write(async (db) => {
      await sql`pragma defer_foreign_keys = on`.execute(db);
      for (const table of BACKED_UP.toReversed()) await db.deleteFrom(table).execute();
      for (const [table, rows] of backup.rows)
        if (rows.length > 0) await db.insertInto(table).values(rows).execute();
      await rebuildSearchIndex(db);
      this.lastSeq = (await readServer(db)).last_seq;
    });
    this.log = [...backup.log];
    this.wasRestored = true;
  }

  notes(): Promise<Note[]> {
    return this.database.read((db) => loadNotes(db, { afterSeq: 0, throughSeq: this.lastSeq }));
  }

  async close(): Promise<void> {
    this.downUntil = Infinity;
    this.service.stopWaiting();
    await this.database.close();
  }

  /** Reads the log from the database itself, so that a reply cannot hide what was committed. */
  private async record(
    author: string,
    role: Role,
    { changes }: PushRequest,
    { results }: PushReply,
  ): Promise<void> {
    for (const { id, outcome } of results)
      if (outcome === 'refused') this.ledger.mark(id, 'refused');
    await this.database.read(async (db) => {
      const { rows } = await sql<{ id: string; last_seq: number }>`
        select changes.id, last_seq from changes, server
        where key > ${this.log.length} order by key`.execute(db);
      for (const { id, last_seq } of rows) {
        if (this.log.some((commit) => commit.id === id))
          this.ledger.fail('no change applies twice', `The server's log has ${id} twice.`);
        const byValue = changes.find((change) => change.id === id)?.byValue === true;
        this.log.push({ id, author, role, byValue });
        this.ledger.mark(id, 'committed');
        this.lastSeq = last_seq;
      }
    });
  }
}
