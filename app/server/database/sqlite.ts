import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { messageOf } from '../../shared/notes/text';
import { systemEnvironment } from '../environment';
import { ServerError } from '../errors';
import {
  ABSENT,
  DISK_FULL,
  HELD,
  IN_USE,
  lockServer,
  type Database,
  type OpenOptions,
} from './database';
import { hasErased } from './erasure';
import { migrate, pendingMigrations } from './migrations';
import { News } from './news';
import { withStatementCache } from './statements';
import type { Queries, Tables } from './tables';

export const DATABASE_FILE = 'cairn.sqlite';

/** SQLite cannot tell one process of another's commit, so it is asked this often. */
const POLL_MILLISECONDS = 100;
const RETRY_MILLISECONDS = 5;

type Mode = 'deferred' | 'immediate';

const isBusy = (error: unknown): boolean =>
  error instanceof Sqlite.SqliteError && error.code.startsWith('SQLITE_BUSY');

function explain(error: unknown): unknown {
  if (!(error instanceof Sqlite.SqliteError)) return error;
  if (error.code === 'SQLITE_FULL')
    return new ServerError('disk-full', DISK_FULL, { cause: error });
  if (!isBusy(error)) return error;
  return new ServerError('unavailable', HELD, { cause: error });
}

/** One connection, whose transactions take turns. */
class Connection {
  readonly native: Sqlite.Database;
  private readonly kysely: Queries;

  constructor(
    file: string,
    private readonly timeout = 5000,
  ) {
    this.native = new Sqlite(file, { timeout });
    this.kysely = new Kysely<Tables>({
      dialect: new SqliteDialect({ database: withStatementCache(this.native) }),
    });
  }

  transaction<T>(mode: Mode, work: (db: Queries) => Promise<T>): Promise<T> {
    return this.kysely.connection().execute(async (db) => {
      try {
        await this.begin(mode);
        const result = await work(db);
        this.native.exec('commit');
        if (hasErased(db)) this.emptyLog();
        return result;
      } catch (error) {
        // On a full disk SQLite has rolled back already, and a second try would hide the cause.
        if (this.native.inTransaction) this.native.exec('rollback');
        throw explain(error);
      }
    });
  }

  /** The log keeps earlier copies of pages. A reader can prevent this; later writes then cover them. */
  private emptyLog(): void {
    try {
      this.native.exec('pragma wal_checkpoint(truncate)');
    } catch {
      // The commit stands, and must not be reported as a failure.
    }
  }

  /** SQLite's own wait for another process's write would hold up every request of this one. */
  private async begin(mode: Mode): Promise<void> {
    const deadline = performance.now() + this.timeout;
    for (;;) {
      try {
        return void this.native.exec(`begin ${mode}`);
      } catch (error) {
        if (!isBusy(error) || performance.now() >= deadline) throw error;
        await setTimeout(RETRY_MILLISECONDS);
      }
    }
  }

  close(): Promise<void> {
    return this.kysely.connection().execute(() => {
      this.native.close();
      return Promise.resolve();
    });
  }
}

/** When two processes make this switch at once, SQLite fails one of them without waiting. */
async function useWriteAheadLog(native: Sqlite.Database, retries = 5): Promise<void> {
  try {
    native.exec('pragma journal_mode = wal');
  } catch (error) {
    if (!isBusy(error) || retries === 0) throw error;
    await setTimeout(50);
    await useWriteAheadLog(native, retries - 1);
  }
}

async function openWriter(file: string, options: OpenOptions): Promise<Connection> {
  const writer = new Connection(file, options.alone ? 0 : options.busyMilliseconds);
  try {
    if (options.alone) writer.native.exec('pragma locking_mode = exclusive');
    const pending = await writer.transaction('deferred', pendingMigrations);
    await useWriteAheadLog(writer.native);
    writer.native.exec(`
      pragma synchronous = full;
      pragma fullfsync = on;
      pragma foreign_keys = on;
      pragma secure_delete = on;
      pragma busy_timeout = 0;
      pragma temp_store = memory;
      pragma wal_autocheckpoint = 10000;
      pragma cache_size = -262144;
      pragma journal_size_limit = 67108864;`);
    const { environment = systemEnvironment } = options;
    if (pending.length > 0) await writer.transaction('immediate', (db) => migrate(db, environment));
    return writer;
  } catch (error) {
    await writer.close();
    const isHeld = error instanceof ServerError && error.code === 'unavailable';
    throw options.alone && isHeld ? new Error(IN_USE, { cause: error }) : error;
  }
}

/** Tells of other connections' commits. Returns a function that stops it. */
function watch(native: Sqlite.Database, news: News): () => void {
  const version = native.prepare('pragma data_version').pluck();
  let seen = version.get();
  const timer = setInterval(() => {
    try {
      const now = version.get();
      if (now === seen) return;
      seen = now;
    } catch {
      // Those who are told will look for themselves, and report the fault to their callers.
    }
    news.tell();
  }, POLL_MILLISECONDS).unref();
  return () => clearInterval(timer);
}

function toDatabase(writer: Connection, reader: Connection): Database {
  const news = new News();
  const stopWatching = writer === reader ? undefined : watch(writer.native, news);
  return {
    read: (work) => reader.transaction('deferred', work),
    async write(work, { quiet } = {}) {
      const result = await writer.transaction('immediate', async (db) =>
        work(db, await lockServer(db)),
      );
      if (!quiet) news.tell();
      return result;
    },
    onNews: (listener) => news.listen(listener),
    async close() {
      stopWatching?.();
      await reader.close();
      await writer.close();
    },
  };
}

/** Creates the folder and the database if need be, and brings the schema up to date. */
export async function openDatabase(folder: string, options: OpenOptions = {}): Promise<Database> {
  const file = join(folder, DATABASE_FILE);
  try {
    if (options.mustExist && !existsSync(file)) throw new Error(ABSENT);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const writer = await openWriter(file, options);
    if (options.alone) return toDatabase(writer, writer);
    const reader = new Connection(file, options.busyMilliseconds);
    reader.native.exec(
      'pragma query_only = on; pragma cache_size = -32768; pragma mmap_size = 2147418112',
    );
    return toDatabase(writer, reader);
  } catch (error) {
    throw new Error(`Cannot open the database ${file}: ${messageOf(error)}`, { cause: error });
  }
}

/** For tests and simulations. It has one connection, so reads wait for writes. */
export async function openMemoryDatabase(options: OpenOptions = {}): Promise<Database> {
  const connection = await openWriter(':memory:', options);
  return toDatabase(connection, connection);
}
