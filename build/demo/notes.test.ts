import { expect, test } from 'vitest';
import { parseEdits } from '../../app/shared/changes/schema';
import { recordToEdit } from '../../app/shared/exchange/record';
import { demoNotes } from './notes';

test('the demo notes make a valid change, with comments and closed notes', () => {
  const notes = demoNotes();
  expect(parseEdits(notes.map(recordToEdit))).toHaveLength(320);
  expect(new Set(notes.map((note) => note.id)).size).toBe(320);
  const actions = notes.flatMap((note) => note.events.map((event) => event.action));
  expect(new Set(actions)).toEqual(new Set(['commented', 'closed']));
});
