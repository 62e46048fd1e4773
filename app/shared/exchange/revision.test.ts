import { expect, test } from 'vitest';
import { toTags } from '../notes/tags';
import { apply, edit, newNote, openDisputes, stampBy } from '../testing/notes';
import { toRecord } from './record';
import { ImportPlanner, toImportedEdit } from './reimport';

const FIELDS = ['status', 'description', 'position', 'tag:a', 'tag:b', 'tag:c'];
const start = newNote({ tags: { a: '1', b: '1' }, lat: 460_512_345 });
const set = (note, author, ...fields) => apply(note, edit(note.version, { set: fields }), author);

/** Exports `exported`, edits its row, and plans the import against `head`. */
function reimport(exported, head, { tags, ...cells }, fields = FIELDS) {
  const record = toRecord(exported);
  const row = {
    ...record,
    ...cells,
    events: [],
    tags: tags ? toTags(Object.entries(tags)) : record.tags,
    row: { revision: record.revision, fields, mayBeRespelled: true },
  };
  return new ImportPlanner({ name: 'ana', role: 'editor' }).plan(toImportedEdit(row), head);
}

test('a row’s edits merge and conflict with what others did since the export, once', () => {
  const head = set(start, 'ben', ['tag:a', '1', 'theirs'], ['description', 'Bench', 'Theirs']);
  const cells = { status: 'closed', tags: { a: 'mine', c: 'new' } };
  const note = apply(head, reimport(start, head, cells));
  expect([note.status, note.description, note.tags]).toEqual([
    'closed',
    'Theirs',
    [
      ['a', 'theirs'],
      ['c', 'new'],
    ],
  ]);
  expect(openDisputes(note)).toEqual([['tag:a', '1', 'mine']]);
  expect(reimport(start, set(note, 'ben', ['tag:c', 'new', 'newer']), cells)).toBeNull();
});

test('a deleted column, a rounded position and other line ends are no edits', () => {
  const exported = set(start, 'ana', ['description', 'Bench', 'Two\nlines']);
  expect(
    reimport(
      exported,
      exported,
      { tags: { a: '1' }, lat: 460_512_000, description: 'Two\r\nlines' },
      FIELDS.slice(0, 4),
    ),
  ).toBeNull();
  expect(reimport(exported, exported, { lat: 460_513_000 }).steps[0].set[0][0]).toBe('position');
});

test('a row exported with an unsent edit takes back nothing that was merged in before it', () => {
  const [mine, stamp] = [edit(1, { set: [['tag:a', '1', 'mine']] }), stampBy('ana')];
  stamp.change = `abcdef${stamp.change.slice(6)}`;
  const exported = apply(start, mine, 'ana', { stamp: { ...stamp, receivedAt: null } });
  const head = apply(set(start, 'ben', ['tag:b', '1', 'theirs']), mine, 'ana', { stamp });
  expect(toRecord(exported).revision).toBe('1+abcdef');
  expect(reimport(exported, head, {})).toBeNull();
  const note = apply(head, reimport(exported, head, { tags: { a: 'again', b: '1' } }));
  expect([note.tags, note.conflicts]).toEqual([
    [
      ['a', 'again'],
      ['b', 'theirs'],
    ],
    [],
  ]);
});

test('a row of a note that is not here creates it, as a plain edit', () => {
  expect(Object.keys(reimport(start, undefined, {}))).toEqual(['note', 'base', 'source', 'steps']);
});

test.each([
  ['007', '7', false],
  ['1.50', '1,5', false],
  ['+4412345678901', '4.41235E+12', false],
  ['true', 'TRUE', false],
  ['2026-03-04', '04.03.2026', false],
  ['007', '8', true],
  ['2026-03-04', '2026-04-03', true],
])('in a CSV file, %s saved as %s is an edit: %s', (typed, saved, isEdit) => {
  const note = newNote({ tags: { a: typed } });
  expect(reimport(note, note, { tags: { a: saved } }) !== null).toBe(isEdit);
});

test('a value that a file cut short never replaces the whole one', () => {
  const whole = newNote({ description: 'x'.repeat(300), tags: { a: 'Wait and see' } });
  const cells = { description: `${'x'.repeat(251)}…`, tags: { a: 'Wait…' } };
  const typed = [['tag:a', 'Wait and see', 'Wait…']];
  expect(reimport(whole, whole, cells).steps[0].set).toEqual(typed);
  const created = apply(whole, edit(0, { create: { ...whole, ...cells, tags: whole.tags } }));
  expect(created).toBe(whole);
});

test('a row with a thread adds the comments that its note lacks, once', () => {
  const note = apply(start, edit(1, { comment: { text: 'Old' } }));
  const record = toRecord(note);
  const events = [...record.events, { action: 'commented', text: 'New', key: 'added' }];
  const row = toImportedEdit({ ...record, events, row: { revision: '1', fields: FIELDS } });
  const plan = (head) => new ImportPlanner({ name: 'ana', role: 'editor' }).plan(row, head);
  const after = apply(note, plan(note));
  expect(after.comments.map(({ text }) => text)).toEqual(['Old', 'New']);
  expect(plan(after)).toBeNull();
});
