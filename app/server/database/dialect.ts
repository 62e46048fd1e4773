import { PostgresAdapter, type RawBuilder } from 'kysely';
import { POSTGRES } from './postgres-dialect';
import { SQLITE } from './sqlite-dialect';
import type { Queries } from './tables';

/** A text in the full-text index, under a number that is its alone. */
export interface Passage {
  readonly entry: number;
  readonly text: string;
}

/** The table `search_words`. Words match by their English stems. */
export interface WordIndex {
  readonly schema: readonly string[];
  /** A search's `thrift`: high where asking about one note is slow beside reading the index. */
  readonly thrift: number;
  add(db: Queries, passages: readonly Passage[]): Promise<void>;
  /** Each must be exactly as it was added. */
  remove(db: Queries, passages: readonly Passage[]): Promise<void>;
  clear(db: Queries): Promise<void>;
  /** Selects `entry` for the passages that have all the words, through the index of words. */
  having(words: readonly string[]): RawBuilder<unknown>;
  /** Selects a row for each such passage in a short range of entries. */
  havingBetween(
    words: readonly string[],
    first: RawBuilder<unknown>,
    last: RawBuilder<unknown>,
  ): RawBuilder<unknown>;
}

/** The SQL that the two engines do not share. Names are the program's own, never a user's. */
export interface Dialect {
  /** Ends the definition of a table whose rows are best stored in the order of their key. */
  readonly clustered: string;
  /** Makes a text column compare by bytes, whatever the database's locale. */
  readonly bytewise: string;
  /** The type of a column of bytes. */
  readonly binary: string;
  readonly words: WordIndex;
  hasTable(db: Queries, name: string): Promise<boolean>;
  /** One parameter, however long the list is. */
  isAmong(column: string, values: readonly (string | number)[]): RawBuilder<boolean>;
  /** The rows list the same members in the same order. `ending` follows them in the statement. */
  insert(db: Queries, table: string, rows: readonly object[], ending: string): Promise<void>;
  /** Each of `keys` is the primary key of a row. */
  delete(db: Queries, table: string, keys: readonly object[]): Promise<void>;
  /** Each table is listed before those that it refers to. */
  empty(db: Queries, tables: readonly string[]): Promise<void>;
}

export const dialectOf = (db: Queries): Dialect =>
  db.getExecutor().adapter instanceof PostgresAdapter ? POSTGRES : SQLITE;

export const isAmong = (
  db: Queries,
  column: string,
  values: readonly (string | number)[],
): RawBuilder<boolean> => dialectOf(db).isAmong(column, values);
