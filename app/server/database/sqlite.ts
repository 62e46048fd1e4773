import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { Kysely, sql, SqliteDialect } from 'kysely';
import { messageOf } from '../../shared/notes/text';
import { systemEnvironment, type Environment } from '../environment';
import { ServerError } from '../errors';
import { lockServer, type Database } from './database';
import { migrate, pendingMigrations, type Dialect } from './migrations';
import { withStatementCache } from './statements';
import type { Queries, Tables } from './tables';

export const DATABASE_FILE = 'cairn.sqlite';

export interface SqliteOptions {
  readonly environment?: Environment;
  /** How long to wait for another process's write. The wait blocks this process. */
  readonly busyMilliseconds?: number;
}

const SQLITE: Dialect = {
  clustered: 'without rowid',
  async hasTable(db, name) {
    const found = await sql`select 1 from sqlite_master where name = ${name}`.execute(db);
    return found.rows.length > 0;
  },
};

function explain(error: unknown): unknown {
  if (!(error instanceof Sqlite.SqliteError)) return error;
  if (error.code === 'SQLITE_FULL') {
    const message =
      'The server’s disk is full, so nothing was stored. Its admin must free some space.';
    return new ServerError('disk-full', message, { cause: error });
  }
  if (!error.code.startsWith('SQLITE_BUSY')) return error;
  const message = 'Another process is holding the server’s database. Try again in a moment.';
  return new ServerError('unavailable', message, { cause: error });
}

/** One connection, whose transactions take turns. */
class Connection {
  readonly native: Sqlite.Database;
  private readonly kysely: Queries;

  constructor(file: string, timeout = 5000) {
    this.native = new Sqlite(file, { timeout });
    this.kysely = new Kysely<Tables>({
      dialect: new SqliteDialect({ database: withStatementCache(this.native) }),
    });
  }

  transaction<T>(mode: 'deferred' | 'immediate', work: (db: Queries) => Promise<T>): Promise<T> {
    return this.kysely.connection().execute(async (db) => {
      try {
        this.native.exec(`begin ${mode}`);
        const result = await work(db);
        this.native.exec('commit');
        return result;
      } catch (error) {
        // On a full disk SQLite has rolled back already, and a second try would hide the cause.
        if (this.native.inTransaction) this.native.exec('rollback');
        throw explain(error);
      }
    });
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
    const isBusy = error instanceof Sqlite.SqliteError && error.code === 'SQLITE_BUSY';
    if (!isBusy || retries === 0) throw error;
    await setTimeout(50);
    await useWriteAheadLog(native, retries - 1);
  }
}

async function openWriter(file: string, options: SqliteOptions): Promise<Connection> {
  const writer = new Connection(file, options.busyMilliseconds);
  try {
    const pending = await writer.transaction('deferred', (db) => pendingMigrations(db, SQLITE));
    await useWriteAheadLog(writer.native);
    writer.native.exec(`
      pragma synchronous = full;
      pragma fullfsync = on;
      pragma foreign_keys = on;
      pragma cache_size = -65536;
      pragma journal_size_limit = 67108864;`);
    const { environment = systemEnvironment } = options;
    if (pending.length > 0)
      await writer.transaction('immediate', (db) => migrate(db, SQLITE, environment));
    return writer;
  } catch (error) {
    await writer.close();
    throw error;
  }
}

function toDatabase(writer: Connection, reader: Connection): Database {
  return {
    read: (work) => reader.transaction('deferred', work),
    write: (work) => writer.transaction('immediate', async (db) => work(db, await lockServer(db))),
    async close() {
      await reader.close();
      await writer.close();
    },
  };
}

/** Creates the folder and the database if need be, and brings the schema up to date. */
export async function openDatabase(folder: string, options: SqliteOptions = {}): Promise<Database> {
  const file = join(folder, DATABASE_FILE);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const writer = await openWriter(file, options);
    const reader = new Connection(file, options.busyMilliseconds);
    reader.native.exec('pragma query_only = on; pragma cache_size = -32768');
    return toDatabase(writer, reader);
  } catch (error) {
    throw new Error(`Cannot open the database ${file}: ${messageOf(error)}`, { cause: error });
  }
}

/** For tests and simulations. It has one connection, so reads wait for writes. */
export async function openMemoryDatabase(options: SqliteOptions = {}): Promise<Database> {
  const connection = await openWriter(':memory:', options);
  return toDatabase(connection, connection);
}
