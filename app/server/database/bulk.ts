import { quoted } from './columns';
import { dialectOf } from './dialect';
import type { Queries, Tables } from './tables';

type Columns<Table extends keyof Tables> = readonly (keyof Tables[Table] & string)[];

export function* chunks<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** The rows must list their members in one order, here and below. */
export const insertRows = <Table extends keyof Tables>(
  db: Queries,
  table: Table,
  rows: readonly Tables[Table][],
): Promise<void> => dialectOf(db).insert(db, table, rows, '');

/** A row whose `key` is there already takes only the columns in `changing`. */
export function upsertRows<Table extends keyof Tables>(
  db: Queries,
  table: Table,
  rows: readonly Tables[Table][],
  key: Columns<Table>,
  changing: Columns<Table>,
): Promise<void> {
  const updates = changing.map(quoted).map((column) => `${column} = excluded.${column}`);
  const ending = `on conflict (${key.map(quoted).join()}) do update set ${updates.join()}`;
  return dialectOf(db).insert(db, table, rows, ending);
}

export const deleteRows = <Table extends keyof Tables>(
  db: Queries,
  table: Table,
  keys: readonly Partial<Tables[Table]>[],
): Promise<void> => dialectOf(db).delete(db, table, keys);
