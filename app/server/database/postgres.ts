import { randomUUID } from 'node:crypto';
import { Kysely, PostgresDialect, sql, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { messageOf } from '../../shared/notes/text';
import { SerialQueue } from '../../shared/serial-queue';
import { systemEnvironment } from '../environment';
import { ServerError } from '../errors';
import { ABSENT, DISK_FULL, HELD, lockServer, type Database, type OpenOptions } from './database';
import { dialectOf } from './dialect';
import { migrate, pendingMigrations } from './migrations';
import { News } from './news';
import { channelOf, Listener } from './postgres-listener';
import type { Queries, Tables } from './tables';

const READ_CONNECTIONS = 8;
const CONNECT_MILLISECONDS = 10_000;
const BUSY_MILLISECONDS = 60_000;
/** After this, a process that froze or was cut off in the middle of a write loses the lock. */
const STALLED_MILLISECONDS = 60_000;
const UNREACHABLE = 'The server cannot reach its database. Try again in a moment.';

// Every query here goes by an index. Without this, the statistics of a table that has just grown
// lead the planner to scan it for each row.
const BY_INDEX = ['enable_seqscan', 'enable_hashjoin', 'enable_mergejoin', 'jit']
  .map((setting) => `set local ${setting} = off;`)
  .join('');

const BEGIN_READ = `begin isolation level repeatable read read only; ${BY_INDEX}`;

/** Each statement must see what the last holder of the lock wrote, and a commit must reach the disk. */
const beginWrite = (busyMilliseconds: number): string =>
  `begin isolation level read committed; ${BY_INDEX}
  set local idle_in_transaction_session_timeout = ${STALLED_MILLISECONDS};
  set local lock_timeout = ${busyMilliseconds};
  select set_config('synchronous_commit', 'on', true)
    where current_setting('synchronous_commit') = 'off'`;

/** No key, count or time comes near 2^53. */
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

function explain(error: unknown, isLost: boolean): unknown {
  const code = error instanceof pg.DatabaseError ? (error.code ?? '') : '';
  if (code === '53100') return new ServerError('disk-full', DISK_FULL, { cause: error });
  if (code === '55P03') return new ServerError('unavailable', HELD, { cause: error });
  if (error instanceof ServerError || !(isLost || /^(08|53|57)/.test(code))) return error;
  return new ServerError('unavailable', UNREACHABLE, { cause: error });
}

const ignore = (): void => undefined;

function queriesOn(client: pg.PoolClient): Queries {
  const held = { query: client.query.bind(client), release: ignore } as PostgresPoolClient;
  const pool = { connect: () => Promise.resolve(held), end: () => Promise.resolve() };
  return new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
}

class Pool {
  private readonly pool: pg.Pool;
  private readonly running = new Set<Promise<unknown>>();

  constructor(config: pg.PoolConfig) {
    // A lost connection also fails the query that was using it, which is where it is handled.
    this.pool = new pg.Pool({ ...config, idleTimeoutMillis: 0 }).on('error', ignore);
    this.pool.on('connect', (client) => client.on('error', ignore));
  }

  transaction<T>(begin: string, work: (db: Queries) => Promise<T>): Promise<T> {
    const result = this.run(begin, work).finally(() => this.running.delete(result));
    this.running.add(result);
    return result;
  }

  async close(): Promise<void> {
    await Promise.allSettled(this.running);
    if (!this.pool.ending) await this.pool.end();
  }

  private async run<T>(begin: string, work: (db: Queries) => Promise<T>): Promise<T> {
    const client = await this.pool.connect().catch((error: unknown) => {
      throw explain(error, true);
    });
    let isLost = false;
    try {
      await client.query(begin);
      const result = await work(queriesOn(client));
      const { command } = await client.query('commit');
      if (command !== 'COMMIT') throw new Error('A failed statement undid the transaction');
      return result;
    } catch (error) {
      await client.query('rollback').catch(() => (isLost = true));
      throw explain(error, isLost);
    } finally {
      client.release(isLost);
    }
  }
}

/** Brings the tables up to date, and gives a number that is theirs alone in the database. */
async function prepare(db: Queries, options: OpenOptions): Promise<number> {
  const { rows } = await sql<{ encoding: string }>`select
    current_setting('server_encoding') as encoding,
    pg_advisory_xact_lock(hashtext('cairn'), hashtext(current_schema()))`.execute(db);
  if (rows[0]?.encoding !== 'UTF8')
    throw new Error('its encoding is not UTF8. Make it with “createdb -E UTF8 -T template0”');
  const exists = await dialectOf(db).hasTable(db, 'schema_version');
  if (!exists && options.mustExist) throw new Error(ABSENT);
  if ((await pendingMigrations(db)).length > 0) {
    if (exists) await lockServer(db);
    await migrate(db, options.environment ?? systemEnvironment);
  }
  const table = await sql<{ key: number }>`select 'server'::regclass::oid::bigint as key`.execute(
    db,
  );
  return table.rows[0]?.key ?? 0;
}

/** Names the database without its password, or any parameter that might be one. */
function nameOf(url: string): string {
  // A URL for a Unix socket may have a user and no host, which the standard does not allow.
  const parsed = URL.parse(url) ?? URL.parse(url.replace('@/', '@localhost/'));
  const isPostgres = parsed && /^postgres(ql)?:$/.test(parsed.protocol);
  if (
    isPostgres &&
    !`${parsed.pathname}${parsed.hash}`.includes('@') &&
    !/^[^=]*@/.test(parsed.search)
  )
    return `${parsed.host}${parsed.pathname}`;
  throw new Error(
    'The database URL is not valid. Write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE, ' +
      'with any of / ? # @ in the password percent-encoded.',
  );
}

function causeOf(error: unknown): string {
  const cause = error instanceof ServerError ? error.cause : error;
  return messageOf(cause instanceof AggregateError ? cause.errors[0] : cause);
}

export async function openPostgres(url: string, options: OpenOptions = {}): Promise<Database> {
  const name = nameOf(url);
  const config: pg.ClientConfig = {
    connectionString: url,
    fallback_application_name: 'cairn',
    connectionTimeoutMillis: CONNECT_MILLISECONDS,
    keepAlive: true,
    types,
  };
  const readers = new Pool({ ...config, max: READ_CONNECTIONS });
  // Writers take turns anyway. Waiting here, they cannot use up the connections that readers need.
  const writer = new Pool({ ...config, max: 1 });
  const writes = new SerialQueue();
  const begin = beginWrite(options.busyMilliseconds ?? BUSY_MILLISECONDS);
  const news = new News();
  const self = randomUUID();
  try {
    const key = await writer.transaction(begin, (db) => prepare(db, options));
    const onNotice = (sender: string | undefined): void => {
      if (sender !== self) news.tell();
    };
    const listener = new Listener({ config, key, alone: options.alone ?? false, onNotice });
    await listener.connect();
    return {
      read: (work) => readers.transaction(BEGIN_READ, work),
      async write(work, { quiet } = {}) {
        // A notice goes out with the commit, and not at all without one.
        const announced = quiet ? begin : `${begin}; notify ${channelOf(key)}, '${self}'`;
        const result = await writes.run(() =>
          writer.transaction(announced, async (db) => work(db, await lockServer(db))),
        );
        if (!quiet) news.tell();
        return result;
      },
      onNews: (listener) => news.listen(listener),
      async close() {
        await Promise.all([writes.run(() => writer.close()), readers.close()]);
        await listener.close();
      },
    };
  } catch (error) {
    await writer.close();
    throw new Error(`Cannot open the PostgreSQL database ${name}: ${causeOf(error)}`, {
      cause: error,
    });
  }
}
