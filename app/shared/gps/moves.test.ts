import { expect, test } from 'vitest';
import { restoreState, setFields, settleConflicts } from '../changes/edits';
import { invertEdit } from '../changes/invert';
import { toRecord } from '../exchange/record';
import { ImportPlanner, toImportedEdit } from '../exchange/reimport';
import { positionValue } from '../notes/fields';
import { apply, edit, newNote } from '../testing/notes';

const FIX = { 'gps:accuracy': '2.5', 'gps:fix': 'rtk' };
const placed = newNote({ tags: { ...FIX, amenity: 'bench' } });
const [HERE, THERE, YONDER] = [positionValue(placed), '10,20', '30,40'];
const moving = (note, to) => setFields(note, [['position', to]]);
const stateOf = (note) => [positionValue(note), Object.fromEntries(note.tags)];
const MOVED = [THERE, { amenity: 'bench' }];

function reimport(note, members) {
  const record = { ...toRecord(note), lat: 10, lon: 20, ...members };
  return new ImportPlanner({ name: 'ana', role: 'editor' }).plan(toImportedEdit(record), note);
}
const row = (revision) => ({ row: { revision, fields: ['position'] } });

test.each([
  ['on the map', (note) => moving(note, THERE)],
  ['in a spreadsheet', (note) => reimport(note, row('1'))],
  ['in a sheet of an unknown version', (note) => reimport(note, row('9'))],
  ['in another exported file', (note) => reimport(note)],
])('a note moved %s loses its fix’s tags, and undo brings them back', (_, move) => {
  const change = move(placed);
  const moved = apply(placed, change);
  expect(stateOf(moved)).toEqual(MOVED);
  const undo = invertEdit(change, 'id');
  const undone = apply(moved, undo);
  expect(stateOf(undone)).toEqual(stateOf(placed));
  expect(stateOf(apply(undone, invertEdit(undo, 'id')))).toEqual(MOVED);
  expect(stateOf(apply(moved, restoreState(moved, placed)))).toEqual(stateOf(placed));
});

test('settling a conflict drops them only if it moves the note', () => {
  const clash = apply(placed, edit(0, { set: [['position', YONDER, THERE]] }), 'ben');
  const settled = (value) => apply(clash, settleConflicts(clash, [[clash.conflicts[0], value]]));
  expect([stateOf(settled(HERE)), stateOf(settled(THERE))]).toEqual([stateOf(placed), MOVED]);
});

test('other edits, and a move that brings a new fix, leave them', () => {
  expect(apply(placed, setFields(placed, [['description', 'Seat']])).tags).toEqual(placed.tags);
  const tags = placed.tags.map(([key, value]) => [key, key === 'gps:accuracy' ? '1' : value]);
  expect(apply(placed, reimport(placed, { tags })).tags).toEqual(tags);
});

test('an undo that gives way to a later move does not bring them back', () => {
  const change = moving(placed, YONDER);
  const moved = apply(placed, change);
  const overtaken = apply(moved, moving(moved, THERE), 'ben');
  expect(stateOf(apply(overtaken, invertEdit(change, 'id')))).toEqual(MOVED);
});

test('an ordinary move that loses keeps the tags that were typed with it', () => {
  const moved = apply(placed, moving(placed, THERE), 'ben');
  const set = [
    ['position', HERE, YONDER],
    ['tag:gps:accuracy', null, '1'],
  ];
  expect(stateOf(apply(moved, edit(1, { set })))[1]).toHaveProperty('gps:accuracy', '1');
});
