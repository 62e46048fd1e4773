import { Refusal } from '../changes/change';
import { applyEdit } from '../changes/merge';
import { recordToEdit, type NoteRecord } from '../exchange/record';
import { compileQuery } from './compile';
import { searchableText } from './fold';
import { QueryError } from './syntax';

/** Tests a file's notes as the app would once they were imported. A bad query's error points into it. */
export function recordFilter(query: string, now: number): (record: NoteRecord) => boolean {
  const stamp = { change: '', author: '', client: '', madeAt: now, receivedAt: null };
  try {
    const { matches } = compileQuery(query, { now, textOf: searchableText });
    return (record) => {
      const note = applyEdit(undefined, recordToEdit(record), { stamp, role: 'moderator' });
      return !(note instanceof Refusal) && matches(note, 0);
    };
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    const { start, end } = error.span;
    const marker = ' '.repeat(start) + '^'.repeat(Math.max(1, end - start));
    throw new Error(`The query is not valid. ${error.message}\n  ${query}\n  ${marker}`, {
      cause: error,
    });
  }
}
