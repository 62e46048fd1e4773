import { sql } from 'kysely';
import type { Bounds } from '../../shared/notes/geography';
import { textFault } from '../../shared/notes/text';
import { readServer } from '../database/database';
import { dialectOf, isAmong } from '../database/dialect';
import type { Queries } from '../database/tables';
import { searchWords } from '../database/words';
import {
  boxFilter,
  isInBoxes,
  personFilter,
  tagFilter,
  wordFilter,
  type Filter,
  type Person,
  type Sql,
} from './filters';
import { loadNotes, type StoredNote } from './load';
import { cornersOf } from './tiles';

/** A note must meet all of it. Times are those of `eventTime`, and ranges include their ends. */
export interface NoteQuery {
  /** In any of these. */
  readonly boxes?: readonly Bounds[];
  /** A null value stands for any. */
  readonly tags?: readonly (readonly [key: string, value: string | null])[];
  /** All its words, by their English stems, in the description or in one comment. */
  readonly text?: string;
  /** Made a version or a visible comment. */
  readonly user?: Person;
  /** Which closed notes count: those closed since a time, none (`never`) or all (the default). */
  readonly closedSince?: number | 'never' | 'always';
  readonly from?: number;
  readonly to?: number;
  /** What `from` and `to` are about. */
  readonly dateField: 'created' | 'updated';
  /** Notes with the same time go by number. */
  readonly sort: 'created' | 'updated';
  readonly order: 'newest' | 'oldest';
  readonly limit: number;
}

const MAX_NOTE_NUMBER = 2 ** 31 - 1;

/** How many times the expected number of rows a walk may look up before it is given up. */
const PATIENCE = 4;

/** Hidden notes too. */
export async function findNote(db: Queries, number: number): Promise<StoredNote | undefined> {
  if (!Number.isInteger(number) || number < 1 || number > MAX_NOTE_NUMBER) return undefined;
  return (await loadNotes(db, { numbers: [number] }))[0];
}

/** Never hidden notes. */
export async function findNotes(db: Queries, query: NoteQuery): Promise<StoredNote[]> {
  const numbers = await findNumbers(db, query);
  const notes = new Map((await loadNotes(db, { numbers })).map((note) => [note.number, note]));
  return numbers.flatMap((number) => notes.get(number) ?? []);
}

/** The notes that hold the `limit` newest versions and comments, newest first. */
export const findRecentEvents = (
  db: Queries,
  query: Pick<NoteQuery, 'boxes' | 'tags' | 'closedSince' | 'limit'>,
): Promise<StoredNote[]> =>
  findNotes(db, { ...query, dateField: 'updated', sort: 'updated', order: 'newest' });

/** The keys of those names that are, or were, a user's. */
export async function userKeys(db: Queries, names: Iterable<string>): Promise<Map<string, number>> {
  const wanted = [...new Set(names)].filter(isStorable);
  if (wanted.length === 0) return new Map();
  const users = db.selectFrom('users').select(['name', 'key']);
  const rows = await users.where(isAmong(db, 'name', wanted)).execute();
  return new Map(rows.map(({ name, key }) => [name, key]));
}

/** Other text is in no note, and PostgreSQL would refuse some of it. */
const isStorable = (text: string | null): boolean => text === null || textFault(text) === null;

/** Null if nothing can match. */
function filtersOf(db: Queries, { boxes, tags = [], text, user }: NoteQuery): Filter[] | null {
  const words = text?.trim() ? searchWords(text) : undefined;
  if (boxes?.length === 0 || boxes?.some(([, south, , north]) => south > north)) return null;
  if (words?.length === 0 || !tags.flat().every(isStorable)) return null;
  if (user && !isStorable(user.name)) return null;
  return [
    ...(boxes ? [boxFilter(boxes.flatMap(cornersOf))] : []),
    ...tags.map(([key, value]) => tagFilter(key, value)),
    ...(user ? [personFilter(user)] : []),
    ...(words ? [wordFilter(dialectOf(db).words, words)] : []),
  ];
}

/**
 * No planner knows how common a box or a word is, so this looks. A rare filter's notes are all read
 * and sorted. If every filter is common, walking the notes in the order asked for soon fills the
 * page; should it not, as when they are all old, the rarest filter is read after all.
 */
async function findNumbers(db: Queries, query: NoteQuery): Promise<number[]> {
  const filters = filtersOf(db, query);
  if (!filters || query.limit < 1) return [];
  const search = new Search(db, query);
  const [key, value = null] = query.tags?.[0] ?? [];
  const isByUpdate = query.sort === 'updated' && !search.hasRangeOf('created');
  if (filters.length === 1 && key !== undefined && value !== null && isByUpdate)
    return search.walk(sql`(select * from search_tags where key = ${key} and value = ${value})`);
  if (filters.length === 0) return search.walk(sql`search_notes`);

  // Reading this many entries costs about as much as walking to a page of a filter that has as many.
  const balance = Math.ceil(Math.sqrt(query.limit * (await readServer(db)).last_note));
  const rare = await rarest(db, filters, balance);
  if (rare) return search.read(rare, filters);
  const thrifts = filters.filter(({ lookup }) => lookup).map(({ thrift }) => thrift);
  if (thrifts.length === 0) return search.walk(sql`search_notes`);
  const most = Math.ceil((balance * PATIENCE) / Math.max(...thrifts));
  const walked = await search.walkLookingUp(filters, most);
  if (walked.length === query.limit) return walked;
  const least = filters.length > 1 ? await rarest(db, filters, MAX_NOTE_NUMBER) : filters[0];
  return least ? search.read(least, filters) : [];
}

/** The filter that is cheapest to read, if any costs less than `most`. */
async function rarest(db: Queries, filters: Filter[], most: number): Promise<Filter | undefined> {
  const counts = filters.map(
    ({ entries, thrift }, place) => sql`select ${sql.lit(place)} as place,
      count(*) / ${sql.lit(thrift)} as cost from (${entries} limit ${most * thrift}) as entries`,
  );
  const { rows } = await sql<{ place: number; cost: number }>`${sql.join(counts, sql` union all `)}
    order by cost, place limit 1`.execute(db);
  const [best] = rows;
  return best && best.cost < most ? filters[best.place] : undefined;
}

const allOf = (tests: readonly (Sql | undefined)[]): Sql =>
  sql.join([sql`true`, ...tests.filter((test) => test !== undefined)], sql` and `);

/** The ways to a query's page of note numbers. Each gives the same page. */
class Search {
  constructor(
    private readonly db: Queries,
    private readonly query: NoteQuery,
  ) {}

  hasRangeOf(field: NoteQuery['dateField']): boolean {
    const { dateField, from, to } = this.query;
    return dateField === field && (from ?? to) !== undefined;
  }

  walk(table: Sql): Promise<number[]> {
    return this.page(sql`${table} as n where ${this.ownTests(true)} ${this.order(true)}`);
  }

  walkLookingUp(filters: readonly Filter[], most: number): Promise<number[]> {
    const first = sql`select * from search_notes as n
      where ${this.ownTests(true)} ${this.order(true)} limit ${most}`;
    const lookups = allOf(filters.map(({ lookup }) => lookup));
    return this.page(sql`(${first}) as n where ${lookups} ${this.order(true)}`);
  }

  read(source: Filter, filters: readonly Filter[]): Promise<number[]> {
    const lookups = filters.filter((filter) => filter !== source).map(({ lookup }) => lookup);
    const tests = allOf([this.ownTests(false), ...lookups]);
    return this.page(sql`(${source.rows}) as n where ${tests} ${this.order(false)}`);
  }

  /** Adding 0 keeps the planner away from the column's index. */
  private time(field: NoteQuery['sort'], byIndex: boolean): Sql {
    return sql`${sql.ref(`n.${field}_at`)}${sql.raw(byIndex ? '' : ' + 0')}`;
  }

  private order(byIndex: boolean): Sql {
    const direction = sql.raw(this.query.order === 'newest' ? 'desc' : 'asc');
    return sql`order by ${this.time(this.query.sort, byIndex)} ${direction}, n.note ${direction}`;
  }

  /** The tests that need only the columns of `n`. */
  private ownTests(byIndex: boolean): Sql {
    const { boxes, closedSince = 'always', from, to, dateField } = this.query;
    const time = this.time(dateField, byIndex);
    const tests = [boxes && isInBoxes(boxes.flatMap(cornersOf))];
    if (closedSince === 'never') tests.push(sql`n.closed_at is null`);
    else if (closedSince !== 'always')
      tests.push(sql`(n.closed_at is null or n.closed_at >= ${wholeTime(closedSince)})`);
    if (from !== undefined) tests.push(sql`${time} >= ${wholeTime(from)}`);
    if (to !== undefined) tests.push(sql`${time} <= ${wholeTime(to)}`);
    return allOf(tests);
  }

  private async page(from: Sql): Promise<number[]> {
    const query = sql<{ note: number }>`select n.note from ${from} limit ${this.query.limit}`;
    return (await query.execute(this.db)).rows.map((row) => row.note);
  }
}

const wholeTime = (time: number): number =>
  Math.round(Math.max(Number.MIN_SAFE_INTEGER, Math.min(Number.MAX_SAFE_INTEGER, time)));
