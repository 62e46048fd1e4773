import { sql } from 'kysely';
import type { Environment } from '../environment';
import type { Queries, ServerRow } from './tables';

/** All that the server asks of a database engine, beyond portable SQL. */
export interface Database {
  /** Runs on one snapshot, without waiting for a write in progress. */
  read<T>(work: (db: Queries) => Promise<T>): Promise<T>;
  /** Runs as one durable transaction, holding the lock that all writers of all processes share. */
  write<T>(
    work: (db: Queries, server: ServerRow) => Promise<T>,
    options?: WriteOptions,
  ): Promise<T>;
  /** Calls back after each committed write, of any process. Returns a function that stops it. */
  onNews(listener: () => void): () => void;
  /** Waits for the transactions already asked for. */
  close(): Promise<void>;
}

export interface WriteOptions {
  /** The write changes nothing that a waiting desktop would pull, so none need be woken. */
  readonly quiet?: boolean;
}

export interface OpenOptions {
  readonly environment?: Environment;
  /** How long to wait for another process's write. */
  readonly busyMilliseconds?: number;
  /** Fails if another process has the database open, and keeps others out until it is closed. */
  readonly alone?: boolean;
  /** Fails where there is no database yet, instead of making an empty one. */
  readonly mustExist?: boolean;
}

export const DISK_FULL =
  'The server’s disk is full, so nothing was stored. Its admin must free some space.';
export const HELD = 'Another process is holding the server’s database. Try again in a moment.';
export const ABSENT = 'there is no Cairn data there. Check --data or --database-url';
export const IN_USE = 'a server or another cairn command is using it. Stop that, then try again';

export const readServer = (db: Queries): Promise<ServerRow> =>
  db.selectFrom('server').selectAll().executeTakeFirstOrThrow();

/** Writers queue on this row, so keys taken from its counters commit in the order they were taken. */
export const lockServer = (db: Queries): Promise<ServerRow> =>
  db
    .updateTable('server')
    .set((row) => ({ last_seq: row.ref('last_seq') }))
    .returningAll()
    .executeTakeFirstOrThrow();

/** Takes back what `work` wrote unless `keep` accepts its result; the transaction goes on. */
export async function attempt<T>(
  db: Queries,
  work: () => Promise<T>,
  keep: (result: T) => boolean,
): Promise<T> {
  await sql`savepoint attempt`.execute(db);
  const result = await work();
  if (!keep(result)) await sql`rollback to savepoint attempt`.execute(db);
  await sql`release savepoint attempt`.execute(db);
  return result;
}
