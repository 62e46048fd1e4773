import { sql, type RawBuilder } from 'kysely';
import type { WordIndex } from '../database/dialect';
import { ENTRIES_PER_NOTE, PERSON } from './search-index';
import { tileRanges, type Corners } from './tiles';

export type Sql = RawBuilder<unknown>;

/** A condition of a search that has an index of its own. `n` is a row of `search_notes`. */
export interface Filter {
  /** Selects the index entries that `rows` would read, to count them. */
  readonly entries: Sql;
  /** Selects, through the index, the rows of `search_notes` that may pass, each once. */
  readonly rows: Sql;
  /** Tests `n` by a look-up. Absent if the columns of `n` are enough. */
  readonly lookup?: Sql;
  /** How many times more entries than usual it may have, and still be better read than walked. */
  readonly thrift: number;
}

/** A subquery's value, unlike `exists`, cannot be planned as a join that starts from the other side. */
const finds = (query: Sql): Sql => sql`(${query} limit 1) is not null`;

function through(entries: Sql, lookup: Sql, thrift = 1): Filter {
  const rows = sql`select * from search_notes where note in (${entries})`;
  return { entries, rows, lookup: finds(lookup), thrift };
}

export const isInBoxes = (boxes: readonly Corners[]): Sql =>
  sql`(${sql.join(
    boxes.map(
      ([low, high]) =>
        sql`n.lat between ${low.lat} and ${high.lat} and n.lon between ${low.lon} and ${high.lon}`,
    ),
    sql` or `,
  )})`;

export function boxFilter(boxes: readonly Corners[]): Filter {
  const rows = sql.join(
    tileRanges(boxes).map(
      ([first, last]) => sql`select * from search_notes where tile between ${first} and ${last}`,
    ),
    sql` union all `,
  );
  return { entries: sql`select 1 from (${rows}) as tiles`, rows, thrift: 2 };
}

export function tagFilter(key: string, value: string | null): Filter {
  if (value === null)
    return through(
      sql`select note from search_tags where key = ${key}`,
      sql`select 1 from note_tags where note_tags.note = n.note and key = ${key}
        and version = (select version from notes where number = n.note)`,
    );
  const tagged = sql`from search_tags as t where t.key = ${key} and t.value = ${value}`;
  return through(
    sql`select note ${tagged}`,
    sql`select 1 ${tagged} and t.updated_at = n.updated_at and t.note = n.note`,
  );
}

export function wordFilter(index: WordIndex, words: readonly string[]): Filter {
  const span = sql.lit(ENTRIES_PER_NOTE);
  const first = sql`cast(n.note as bigint) * ${span}`;
  return through(
    sql`select entry / ${span} as note from (${index.having(words)}) as passages`,
    index.havingBetween(words, first, sql`${first} + ${span} - 1`),
    index.thrift,
  );
}

export interface Person {
  readonly name: string;
}

export function personFilter({ name }: Person): Filter {
  const aliases = sql`${PERSON.user + name}, ${PERSON.name + name}`;
  const entries = sql`select note from search_people as p where person in (${aliases})`;
  return through(entries, sql`${entries} and p.note = n.note`);
}
