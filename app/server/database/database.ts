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
