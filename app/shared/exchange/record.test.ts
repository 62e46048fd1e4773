import { expect, test } from 'vitest';
import { invertEdit } from '../changes/invert';
import { countComments, nameOf } from '../notes/note';
import { apply, edit, NOTE_ID } from '../testing/notes';
import { recordToEdit, toRecord } from './record';
import { narrowImport } from './reimport';

const ana = { name: 'ana', role: 'editor' };
const record = {
  id: NOTE_ID,
  status: 'closed',
  description: 'Bench gone',
  lat: 1,
  lon: 2,
  tags: [['k', 'a']],
  opened: { name: 'Mapper', uid: 5, at: 1000 },
  events: [
    { action: 'commented', text: 'Really?', at: 2000 },
    { action: 'commented', text: 'Same second', at: 2000 },
    { action: 'closed', text: 'Done', name: 'Other', at: 3000 },
  ],
};
const imported = apply(undefined, recordToEdit(record));

test('events become versions and comments, attributed apart from the importer', () => {
  expect(imported.history.map((version) => [nameOf(version), version.stamp.author])).toEqual([
    ['Mapper', 'ana'],
    ['Other', 'ana'],
  ]);
  expect([imported.status, imported.comments.length, countComments(imported)]).toEqual([
    'closed',
    3,
    2,
  ]);
  expect(toRecord(imported)).toMatchObject(record);
});

test('a thread without its closing event still ends closed', () => {
  const note = apply(undefined, recordToEdit({ ...record, events: [], closedAt: 9000 }));
  expect([note.status, note.history[1].origin.at]).toEqual(['closed', 9000]);
});

test('a second import, by anyone, neither repeats nor takes back later work', () => {
  const edited = apply(
    imported,
    edit(2, {
      set: [
        ['tag:k', 'a', null],
        ['status', 'closed', 'open'],
      ],
    }),
  );
  expect(apply(edited, recordToEdit(record), 'ben')).toBe(edited);
  expect(narrowImport(recordToEdit(record), edited, ana)).toBeNull();
  expect(narrowImport(recordToEdit(toRecord(edited)), edited, ana)).toBeNull();
});

test('a newer file adds only what is new, and undo takes back only that', () => {
  const newer = {
    ...record,
    status: 'open',
    tags: [
      ['j', 'b'],
      ['k', 'a'],
    ],
    events: [...record.events, { action: 'reopened', text: 'No', at: 4000 }],
  };
  const narrowed = narrowImport(recordToEdit(newer), imported, ana);
  const updated = apply(imported, narrowed);
  expect(toRecord(updated)).toMatchObject({ status: 'open', tags: newer.tags });
  expect(apply(updated, invertEdit(narrowed, 'change'))).toMatchObject({
    status: 'closed',
    tags: record.tags,
  });
});

test('importing again after an undo brings the note back as it was', () => {
  const undone = apply(imported, invertEdit(recordToEdit(record), 'change'));
  expect(undone.status).toBe('hidden');
  expect(apply(undone, narrowImport(recordToEdit(record), undone, ana)).status).toBe('closed');
});
