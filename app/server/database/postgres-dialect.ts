import { CompiledQuery, sql, type RawBuilder } from 'kysely';
import { columnsOf } from './columns';
import type { Dialect, WordIndex } from './dialect';
import type { Queries } from './tables';
import { wordsOf } from './words';

/** The rows travel as one JSON parameter, which is far quicker to send and plan than one each. */
async function withRows(
  db: Queries,
  rows: readonly object[],
  statement: (columns: string) => string,
): Promise<void> {
  const [first] = rows;
  if (first)
    await db.executeQuery(CompiledQuery.raw(statement(columnsOf(first)), [JSON.stringify(rows)]));
}

const rowsOf = (table: string): string => `json_populate_recordset(null::${table}, $1)`;

const allOf = (words: readonly string[]): RawBuilder<unknown> =>
  sql`plainto_tsquery('english', ${words.join(' ')})`;

const words: WordIndex = {
  schema: [
    `create table search_words (entry bigint primary key, words tsvector not null)`,
    `create index search_by_word on search_words using gin (words)`,
  ],
  thrift: 1,
  // Split here, as SQLite would: PostgreSQL takes “a/b” for one word, and its case follows its locale.
  add: (db, passages) =>
    withRows(
      db,
      passages.map(({ entry, text }) => ({ entry, text: wordsOf(text).join(' ') })),
      () => `insert into search_words select entry, strip(to_tsvector('english', text))
        from json_to_recordset($1) as passages (entry bigint, text text)`,
    ),
  remove: (db, passages) =>
    POSTGRES.delete(
      db,
      'search_words',
      passages.map(({ entry }) => ({ entry })),
    ),
  clear: (db) => POSTGRES.empty(db, ['search_words']),
  having: (list) => sql`select entry from search_words where words @@ ${allOf(list)}`,
  // The function behind @@, which keeps the planner from reading the index of words for each note.
  havingBetween: (list, first, last) =>
    sql`select 1 from search_words
      where entry between ${first} and ${last} and ts_match_vq(words, ${allOf(list)})`,
};

export const POSTGRES: Dialect = {
  clustered: '',
  bytewise: 'collate "C"',
  binary: 'bytea',
  words,
  async hasTable(db, name) {
    const found = await sql`select 1 from pg_tables
      where schemaname = current_schema() and tablename = ${name}`.execute(db);
    return found.rows.length > 0;
  },
  isAmong: (column, values) => sql`${sql.ref(column)} = any(${values})`,
  insert: (db, table, rows, ending) =>
    withRows(
      db,
      rows,
      (columns) =>
        `insert into ${table} (${columns}) select ${columns} from ${rowsOf(table)} ${ending}`,
    ),
  delete: (db, table, keys) =>
    withRows(
      db,
      keys,
      (columns) =>
        `delete from ${table} where (${columns}) in (select ${columns} from ${rowsOf(table)})`,
    ),
  async empty(db, tables) {
    const names = tables.map((table) => sql.table(table));
    await sql`truncate ${sql.join(names)}`.execute(db);
  },
};
