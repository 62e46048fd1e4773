import { CompiledQuery, type Compilable } from 'kysely';
import type { Queries } from './tables';

/** Under both SQLite's limit for one statement and PostgreSQL's. */
export const MAX_PARAMETERS = 30_000;

const ROWS_PER_STATEMENT = 500;

export function* chunks<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/**
 * Inserts many rows through one text of SQL, because building and preparing it costs as much as
 * running it. The rows must list their members in one order, and be the statement's only parameters.
 */
export async function inBulk<Row extends object>(
  db: Queries,
  rows: readonly Row[],
  statement: (rows: Row[]) => Compilable,
): Promise<void> {
  let text: string | undefined;
  for (const chunk of chunks(rows, ROWS_PER_STATEMENT)) {
    if (!text || chunk.length < ROWS_PER_STATEMENT) text = statement(chunk).compile().sql;
    const parameters: unknown[] = [];
    for (const row of chunk) for (const column in row) parameters.push(row[column]);
    await db.executeQuery(CompiledQuery.raw(text, parameters));
  }
}
