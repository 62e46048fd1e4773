import { CompiledQuery, sql } from 'kysely';
import { columnsOf } from './columns';
import type { Dialect, Passage, WordIndex } from './dialect';
import type { Queries } from './tables';

/** Only these sizes, so that few statements are ever prepared, which costs as much as running them. */
const ROWS_PER_STATEMENT = [256, 16, 1];

async function withValues(
  db: Queries,
  rows: readonly object[],
  statement: (columns: string, values: string) => string,
): Promise<void> {
  const [first] = rows;
  if (!first) return;
  const tuple = `(${Object.keys(first).fill('?').join()})`;
  let done = 0;
  for (const size of ROWS_PER_STATEMENT) {
    if (rows.length - done < size) continue;
    const text = statement(columnsOf(first), `values ${Array<string>(size).fill(tuple).join()}`);
    for (; rows.length - done >= size; done += size) {
      const parameters: unknown[] = [];
      for (const row of rows.slice(done, done + size) as Record<string, unknown>[])
        for (const column in row) parameters.push(row[column]);
      await db.executeQuery(CompiledQuery.raw(text, parameters));
    }
  }
}

const allOf = (words: readonly string[]): string => words.map((word) => `"${word}"`).join(' ');

/** FTS5 writes out a new segment whenever an entry is lower than the one before it. */
const inOrder = (passages: readonly Passage[]): Passage[] =>
  passages.toSorted((a, b) => a.entry - b.entry);

const words: WordIndex = {
  schema: [
    `create virtual table search_words using fts5 (text, content = '', columnsize = 0,
      tokenize = "porter unicode61 remove_diacritics 0 categories 'L* N* M*'")`,
    `insert into search_words (search_words, rank) values ('secure-delete', 1)`,
  ],
  thrift: 8,
  add: (db, passages) =>
    withValues(
      db,
      inOrder(passages),
      (_, values) => `insert into search_words (rowid, text) ${values}`,
    ),
  remove: (db, passages) =>
    withValues(
      db,
      inOrder(passages),
      (_, values) =>
        `insert into search_words (search_words, rowid, text) select 'delete', * from (${values})`,
    ),
  async clear(db) {
    await sql`insert into search_words (search_words) values ('delete-all')`.execute(db);
  },
  having: (list) =>
    sql`select rowid as entry from search_words where search_words match ${allOf(list)}`,
  havingBetween: (list, first, last) =>
    sql`select 1 from search_words
      where search_words match ${allOf(list)} and rowid between ${first} and ${last}`,
};

export const SQLITE: Dialect = {
  clustered: 'without rowid',
  bytewise: '',
  binary: 'blob',
  words,
  async hasTable(db, name) {
    const found = await sql`select 1 from sqlite_master where name = ${name}`.execute(db);
    return found.rows.length > 0;
  },
  isAmong: (column, values) =>
    sql`${sql.ref(column)} in (select value from json_each(${JSON.stringify(values)}))`,
  // A failure undoes the whole transaction, so SQLite need not copy pages to undo the statement alone.
  insert: (db, table, rows, ending) =>
    withValues(
      db,
      rows,
      (columns, values) => `insert or fail into ${table} (${columns}) ${values} ${ending}`,
    ),
  delete: (db, table, keys) =>
    withValues(
      db,
      keys,
      (columns, values) => `delete from ${table} where (${columns}) in (select * from (${values}))`,
    ),
  async empty(db, tables) {
    for (const table of tables) await sql`delete from ${sql.table(table)}`.execute(db);
  },
};
