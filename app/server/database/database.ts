import { sql } from 'kysely';
import type { Queries, ServerRow } from './tables';

/** All that the server asks of a database engine, beyond portable SQL. */
export interface Database {
  /** Runs on one snapshot, without waiting for a write in progress. */
  read<T>(work: (db: Queries) => Promise<T>): Promise<T>;
  /** Runs as one durable transaction, holding the lock that all writers of all processes share. */
  write<T>(work: (db: Queries, server: ServerRow) => Promise<T>): Promise<T>;
  /** Waits for the transactions already asked for. */
  close(): Promise<void>;
}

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

/** Under both SQLite's limit for one statement and PostgreSQL's. */
export const MAX_PARAMETERS = 30_000;

export function* chunks<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** Runs a statement for as many rows at a time as its parameters allow; never for none. */
export async function inBulk<Row extends object>(
  rows: readonly Row[],
  statement: (rows: Row[]) => { execute(): Promise<unknown> },
): Promise<void> {
  if (!rows[0]) return;
  const size = Math.floor(MAX_PARAMETERS / Object.keys(rows[0]).length);
  for (const chunk of chunks(rows, size)) await statement(chunk).execute();
}
