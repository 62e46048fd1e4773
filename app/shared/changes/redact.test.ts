import { expect, test } from 'vitest';
import { fullHistory } from '../notes/history';
import { keyOf } from '../notes/note';
import { apply, edit, newNote } from '../testing/notes';
import { settleConflicts } from './edits';

const moderate = (note, redact) =>
  apply(note, edit(note.version, { redact }), 'mod', { role: 'moderator' });
const set = (note, ...fields) => apply(note, edit(note.version, { set: fields }));
const first = newNote({ description: 'SECRET text', tags: { SECRET: 'key', kept: 'yes' } });
const mended = set(
  set(first, ['status', 'open', 'closed']),
  ['description', 'SECRET text', 'Fine'],
  ['tag:SECRET', 'key', null],
);

test('a version’s text leaves every version that held it, and what the note still shows stays', () => {
  const note = moderate(mended, { version: 1 });
  expect(JSON.stringify(note)).not.toContain('SECRET');
  expect(
    fullHistory(note).map(({ state, redacted }) => [
      state.status,
      state.description,
      state.tags.length,
      redacted,
    ]),
  ).toEqual([
    ['open', '', 1, true],
    ['closed', '', 1, true],
    ['closed', 'Fine', 1, undefined],
  ]);
  expect(moderate(note, { version: 1 })).toBe(note);
});

test('text that is still shown must first be edited or hidden', () => {
  expect(() => moderate(first, { version: 1 })).toThrow('Edit or hide the note first');
  expect(
    JSON.stringify(moderate(set(first, ['status', 'open', 'hidden']), { version: 1 })),
  ).not.toContain('SECRET');
});

test('a late edit, an undo or a second import does not bring it back', () => {
  const redacted = moderate(mended, { version: 1 });
  const undo = { set: [['description', 'Fine', 'SECRET text']], yields: true };
  expect(apply(redacted, edit(1, undo))).toBe(redacted);
  const note = set(redacted, ['description', 'Fine', 'Finer']);
  for (const step of [
    { set: [['description', 'SECRET text', 'Mine']] },
    { set: [['description', 'Fine', 'SECRET text']], yields: true },
    { create: fullHistory(first)[0].state, origin: { key: 'opened' } },
  ])
    expect(JSON.stringify(apply(note, edit(1, step), 'ben'))).not.toContain('SECRET');
});

test('a hidden comment loses its text, and its author cannot bring it back', () => {
  const commented = apply(
    newNote(),
    edit(1, { comment: { text: 'SECRET', tags: [['a', 'SECRET']] } }),
  );
  const comment = keyOf(commented.comments[0]);
  const note = apply(moderate(commented, { comment }), edit(1, { withdraw: [[comment, false]] }));
  expect(JSON.stringify(note)).not.toContain('SECRET');
  expect(note.comments[0].withdrawn).toBe(true);
  expect(() => apply(commented, edit(1, { redact: { comment } }))).toThrow('moderator');
});

test('a key leaves the conflicts that named it, once none of its values is left', () => {
  const theirs = set(newNote(), ['tag:SECRET', null, 'x']);
  const clash = apply(theirs, edit(1, { set: [['tag:SECRET', null, 'y']] }), 'ben');
  const settled = apply(clash, settleConflicts(clash, [[clash.conflicts[0], null]]));
  expect(JSON.stringify(moderate(settled, { version: 2 }))).not.toContain('SECRET');
});
