import { MAX_PULL_NOTES } from '../../shared/sync/protocol';
import type { Queries } from '../database/tables';
import { loadNotes, type StoredNote } from './load';

const TARGET_PAGE_BYTES = 4_000_000;

/** The next values of the column, for as many notes as make a page by count and by size. */
export async function nextPage(
  db: Queries,
  column: 'seq' | 'number',
  after: number,
  limit: number,
): Promise<number[]> {
  const rows = await db
    .selectFrom('notes')
    .select([column, 'size'])
    .where(column, '>', after)
    .orderBy(column)
    .limit(limit)
    .execute();
  const page: number[] = [];
  let bytes = 0;
  for (const row of rows) {
    bytes += row.size;
    if (bytes > TARGET_PAGE_BYTES && page.length > 0) break;
    page.push(row[column]);
  }
  return page;
}

/** Pages of all the notes, hidden ones too, in the order of their numbers. */
export async function* everyNote(db: Queries): AsyncGenerator<StoredNote[]> {
  for (let after: number | undefined = 0; after !== undefined;) {
    const numbers = await nextPage(db, 'number', after, MAX_PULL_NOTES);
    const notes = await loadNotes(db, { numbers });
    if (notes.length > 0) yield notes.sort((a, b) => a.number - b.number);
    after = numbers.at(-1);
  }
}
