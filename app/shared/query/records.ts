import { Refusal } from '../changes/change';
import { applyEdit } from '../changes/merge';
import { recordToEdit, type NoteRecord } from '../exchange/record';
import { compileQuery, type Query } from './compile';
import { searchableText } from './fold';
import { QueryError } from './syntax';

/** For a query from the command line. A bad one's error points into it. */
export function compileArgument(query: string, now: number): Query {
  try {
    return compileQuery(query, { now, textOf: searchableText });
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    const { start, end } = error.span;
    const marker = ' '.repeat(start) + '^'.repeat(Math.max(1, end - start));
    throw new Error(`The query is not valid. ${error.message}\n  ${query}\n  ${marker}`, {
      cause: error,
    });
  }
}

/** Tests a file's notes as the app would once they were imported. */
export function recordFilter(query: string, now: number): (record: NoteRecord) => boolean {
  const stamp = { change: '', author: '', client: '', madeAt: now, receivedAt: null };
  const { matches } = compileArgument(query, now);
  return (record) => {
    const note = applyEdit(undefined, recordToEdit(record), { stamp, role: 'moderator' });
    return !(note instanceof Refusal) && matches(note, 0);
  };
}
