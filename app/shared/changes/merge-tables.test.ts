// The tables under “The merge” in docs/sync.md, row by row, each with the cases that just miss it.
import { describe, expect, test } from 'vitest';
import { readField } from '../notes/fields';
import { conflictId, keyOf } from '../notes/note';
import { apply, edit, newNote, openDisputes, stampBy } from '../testing/notes';
import { settleConflicts } from './edits';
import { invertEdit } from './invert';
import { applyEdit } from './merge';
import { statusDenial } from './permissions';

const K = 'tag:k';
const PHOTO = `photo:${'0'.repeat(64)}`;
const JPEG = 'image/jpeg';
const UNDO = { yields: true };
const IMPORTED = { origin: { key: 'elsewhere', name: 'mapper' } };
const MODERATOR = { role: 'moderator' };

const step = (base, fieldEdit, more) => edit(base, { set: [fieldEdit], ...more });
const k = (base, before, after, more) => step(base, [K, before, after], more);
const status = (base, before, after, more) => step(base, ['status', before, after], more);
const comment = (more) => edit(1, { comment: { text: 'Seen' }, ...more });
const outcome = (note, field = K) => [readField(note, field), note.version, openDisputes(note)];
const refusalOf = (note, change, author, context) =>
  applyEdit(note, change, { stamp: stampBy(author), role: 'editor', ...context }).code;

/** Ana adds the note with k=a, and ben makes that x. Ana's b then loses. */
const start = newNote({ tags: { k: 'a' } });
const theirs = apply(start, k(1, 'a', 'x'), 'ben');
const clash = apply(theirs, k(1, 'a', 'b'));
const LOST = [K, 'a', 'b'];
const hidden = apply(start, status(1, 'open', 'hidden'));

test.each([
  ['version', start, k(1, 'a', 'b', IMPORTED)],
  ['comment', start, comment(IMPORTED)],
  ['conflict', theirs, k(1, 'a', 'b', IMPORTED)],
])('a step whose key is on a %s is passed over', (_, note, change) => {
  const once = apply(note, change);
  expect(once).not.toBe(note);
  expect(apply(once, change)).toBe(once);
});

describe('row 1: goes through', () => {
  test.each([
    ['the value is `before`, whatever the base', k(0, 'x', 'b')],
    ['the value is `before`, and the step yields', k(0, 'x', 'b', UNDO)],
    ['no version above the base set the field', k(2, 'refused', 'b')],
  ])('when %s', (_, change) => expect(outcome(apply(theirs, change))).toEqual(['b', 3, []]));

  test('when the versions above the base set other fields', () => {
    const note = apply(theirs, step(1, ['description', 'refused', 'Mine']));
    expect(outcome(note, 'description')).toEqual(['Mine', 3, []]);
  });

  test('unless it is there already', () => {
    for (const before of ['x', 'refused']) expect(apply(theirs, k(2, before, 'x'))).toBe(theirs);
  });

  test.each([
    ['a version above the base set the field', k(1, 'refused', 'b')],
    ['the step yields', k(2, 'refused', 'b', UNDO)],
    ['the base is above the note’s version', k(3, 'refused', 'b')],
    ['the base is another history’s', k(2, 'refused', 'b'), { byValue: true }],
  ])('not when %s', (_, change, context) => {
    const note = apply(theirs, change, 'ana', context);
    expect(outcome(note)).toEqual(['x', 2, [[K, 'refused', 'b']]]);
  });
});

describe('row 2: carries on from one’s own conflict', () => {
  test('with each older value once, and never the present one', () => {
    const run = ['b', 'c', 'd', 'c', 'b', 'e'];
    const notes = run
      .slice(1)
      .reduce((all, value, n) => [...all, apply(all.at(-1), k(1, run[n], value))], [clash]);
    expect(notes.map(openDisputes)).toEqual(run.map((value) => [[K, 'a', value]]));
    expect(notes.map((note) => note.conflicts.at(-1).earlier?.join(''))).toEqual([
      undefined,
      ...['b', 'bc', 'bd', 'dc', 'dcb'],
    ]);
  });

  test.each(['x', 'a'])('and ends it at %s', (end) => {
    expect(outcome(apply(clash, k(1, 'b', end)))).toEqual(['x', 2, []]);
  });

  test('not from another person’s', () => {
    expect(openDisputes(apply(clash, k(1, 'b', 'c'), 'cy'))).toEqual([LOST, [K, 'b', 'c']]);
    expect(openDisputes(apply(clash, k(1, 'b', 'a'), 'cy'))).toContainEqual(LOST);
  });

  test('by the name at its source, for an imported step', () => {
    const from = (name) => k(1, 'b', 'c', { origin: { key: 'sent-back', name } });
    expect(openDisputes(apply(clash, from('ana'), 'cy'))).toEqual([[K, 'a', 'c']]);
    expect(openDisputes(apply(clash, from('cy'), 'ana'))).toEqual([LOST, [K, 'b', 'c']]);
  });

  test('not from one with another value, on another field, or settled', () => {
    expect(openDisputes(apply(clash, k(1, 'z', 'c')))).toEqual([LOST, [K, 'z', 'c']]);
    const other = ['tag:j', 'b', 'c'];
    expect(openDisputes(apply(clash, step(0, other)))).toEqual([LOST, other]);
    const settled = apply(clash, settleConflicts(clash, [[clash.conflicts[0], 'x']]), 'ben');
    expect(openDisputes(apply(settled, k(1, 'b', 'c')))).toEqual([[K, 'b', 'c']]);
  });
});

test('row 3: nothing, when the value is `after`', () => {
  expect(apply(theirs, k(1, 'a', 'x'))).toBe(theirs);
});

describe('row 4: a step that yields gives way', () => {
  test('with a value that the field has held', () => {
    expect(apply(theirs, k(1, 'b', 'a', UNDO))).toBe(theirs);
    expect(openDisputes(apply(theirs, k(1, 'b', 'a')))).toEqual([[K, 'b', 'a']]);
  });

  test('with any status', () => {
    expect(apply(hidden, status(1, 'open', 'closed', UNDO))).toBe(hidden);
  });
});

describe('row 5: a conflict', () => {
  test.each([
    ['changed against changed', 'x', 'b'],
    ['removed against changed', 'x', null],
    ['changed against removed', null, 'b'],
  ])('%s', (_, first, second) => {
    const note = apply(apply(start, k(1, 'a', first), 'ben'), k(1, 'a', second));
    expect(outcome(note)).toEqual([first, 2, [[K, 'a', second]]]);
  });

  test('never about a photo', () => {
    const added = apply(start, step(1, [PHOTO, null, JPEG]));
    expect(apply(added, step(1, [PHOTO, 'image/png', null]), 'ben')).toBe(added);
  });
});

describe('on a redacted note', () => {
  const redacted = apply(theirs, edit(2, { redact: { version: 1 } }), 'mod', MODERATOR);
  const later = apply(redacted, k(2, 'x', 'y'));

  test('a step that yields sets no text that the history lacks', () => {
    expect(apply(later, k(3, 'y', 'a', UNDO))).toBe(later);
    expect(outcome(apply(later, k(3, 'y', 'x', UNDO)))).toEqual(['x', 4, []]);
    expect(outcome(apply(later, k(3, 'y', 'new')))).toEqual(['new', 4, []]);
    expect(apply(later, status(3, 'open', 'closed', UNDO)).status).toBe('closed');
  });

  test('a second `create` does nothing', () => {
    expect(apply(later, edit(0, { create: start }))).toBe(later);
  });

  test('a version is not redacted by the numbers of another history', () => {
    const byValue = { ...MODERATOR, byValue: true };
    expect(refusalOf(theirs, edit(2, { redact: { version: 1 } }), 'mod', byValue)).toBe('invalid');
    const said = apply(start, comment());
    const redact = { comment: keyOf(said.comments[0]) };
    expect(apply(said, edit(1, { redact }), 'mod', byValue).comments[0].redacted).toBe(true);
  });
});

test.each(['open', 'closed', 'hidden'])('a comment is appended to a note that is %s', (state) => {
  const note = apply(newNote({ status: state }), comment());
  expect([note.version, note.status]).toEqual([1, state]);
  expect(note.comments).toMatchObject([{ text: 'Seen', version: 1 }]);
  expect(note.comments[0].action).toBeUndefined();
});

test('a comment that comes with a status belongs to it', () => {
  const set = [LOST, ['status', 'open', 'closed']];
  expect(apply(start, comment({ set })).comments).toMatchObject([{ action: 'closed', version: 2 }]);
});

describe('work that reaches a note hidden meanwhile', () => {
  const ASKS = ['status', 'open', 'open'];

  test('is applied, and proposes the last visible status', () => {
    expect(outcome(apply(hidden, k(1, 'a', 'b'), 'ben'))).toEqual(['b', 3, [ASKS]]);
    const closed = apply(start, status(1, 'open', 'closed'));
    const note = apply(apply(closed, status(2, 'closed', 'hidden')), comment(), 'ben');
    expect(outcome(note, 'status')).toEqual(['hidden', 3, [['status', 'closed', 'closed']]]);
  });

  test('asks once while that is open, again once it is settled, and beside other conflicts', () => {
    const asked = apply(hidden, comment(), 'ben');
    expect(openDisputes(apply(asked, comment(), 'cy'))).toEqual([ASKS]);
    const kept = apply(asked, settleConflicts(asked, [[asked.conflicts[0], 'hidden']]));
    expect(openDisputes(apply(kept, comment(), 'cy'))).toEqual([ASKS]);
    const disputed = apply(clash, status(2, 'open', 'hidden'));
    expect(openDisputes(apply(disputed, comment(), 'cy'))).toEqual([LOST, ASKS]);
  });

  test.each([
    ['yields', k(1, 'a', 'b', UNDO)],
    ['has an origin', k(1, 'a', 'b', IMPORTED)],
    ['settles', k(1, 'a', 'b', { settle: [] })],
    ['sets the status', comment({ set: [['status', 'open', 'hidden']] })],
    ['changes nothing', k(1, 'z', 'a')],
  ])('does not ask when the step %s', (_, change) => {
    expect(apply(hidden, change, 'ben').conflicts).toEqual([]);
  });

  test('does not replace a status conflict that the step brings', () => {
    const disputes = [{ field: 'status', base: 'open', value: 'closed' }];
    const note = apply(hidden, comment({ disputes }), 'ben');
    expect(openDisputes(note)).toEqual([['status', 'open', 'closed']]);
  });
});

describe('a version that gives a field the value of an open conflict', () => {
  test('settles it, and another value does not', () => {
    expect(outcome(apply(clash, k(2, 'x', 'b'), 'cy'))).toEqual(['b', 3, []]);
    expect(outcome(apply(clash, k(2, 'x', 'y'), 'cy'))).toEqual(['y', 3, [LOST]]);
  });

  test('must set that field', () => {
    const agreeing = apply(theirs, edit(0, { disputes: [{ field: K, base: 'a', value: 'x' }] }));
    expect(openDisputes(apply(agreeing, step(2, ['tag:j', null, 'x'])))).toEqual([[K, 'a', 'x']]);
  });
});

describe('a conflict that another person has settled meanwhile', () => {
  const choice = (value, note = clash) => settleConflicts(note, [[note.conflicts[0], value]]);
  const after = (value) => apply(clash, choice(value), 'ben');

  test.each([
    ['x', 'b'],
    ['x', 'third'],
    ['b', 'x'],
    ['third', 'x'],
  ])('with %s comes back when settled with %s', (first, second) => {
    const note = apply(after(first), choice(second), 'cy');
    expect([readField(note, K), openDisputes(note)]).toEqual([first, [[K, 'a', second]]]);
    expect(outcome(apply(note, settleConflicts(note, [[note.conflicts[1], second]])))).toEqual([
      second,
      note.version + 1,
      [],
    ]);
  });

  test('by setting a value is an ordinary conflict for one who sets another', () => {
    expect(outcome(apply(after('b'), choice('third'), 'cy'))).toEqual([
      'b',
      3,
      [[K, 'x', 'third']],
    ]);
  });

  test.each(['x', 'b', 'third'])('stays settled when both chose %s', (value) => {
    const settled = after(value);
    expect(apply(settled, choice(value), 'cy')).toBe(settled);
  });

  test('stays settled when both kept the value, and it was edited since', () => {
    const edited = apply(after('x'), k(2, 'x', 'y'), 'ben');
    expect(apply(edited, choice('x'), 'cy')).toBe(edited);
  });

  test('stays settled when the value that is kept has come back', () => {
    const back = apply(after('b'), k(3, 'b', 'x'), 'ben');
    expect(apply(back, choice('x'), 'cy')).toBe(back);
  });

  test('is no obstacle to the same person, a redo, an opening, or other conflicts and fields', () => {
    const [{ set, settle }] = choice('b').steps;
    const opening = [[conflictId(clash.conflicts[0]), false]];
    for (const [author, change] of [
      ['ben', choice('b')],
      ['cy', edit(2, { set, settle, yields: true })],
      ['cy', edit(2, { set, settle: opening })],
      ['cy', edit(2, { set, settle: [['another tag:k', true]] })],
    ])
      expect(outcome(apply(after('x'), change, author))).toEqual(['b', 3, []]);
    const beside = apply(after('b'), step(2, ['tag:j', null, 'new'], { settle }), 'cy');
    expect(outcome(beside, 'tag:j')).toEqual(['new', 4, [[K, 'a', 'x']]]);
  });

  test('comes back with the value that was kept, as its keeper saw it', () => {
    const edited = apply(clash, k(2, 'x', 'y'), 'cy');
    const used = apply(edited, choice('b', edited), 'ben');
    const keptBy = (author, base) =>
      apply(used, { ...choice('x'), base }, author).conflicts[1].value;
    expect([keptBy('dee', 2), keptBy('dee', 3), keptBy('cy', 2)]).toEqual(['x', 'y', 'y']);
    expect([keptBy('dee', 0), keptBy('dee', 9), keptBy('dee', 1)]).toEqual(['x', 'x', 'a']);
    const elsewhere = apply(used, step(2, ['tag:j', null, 'new']), 'dee');
    expect(openDisputes(apply(elsewhere, choice('x'), 'dee'))).toEqual([[K, 'a', 'x']]);
  });

  test('does not come back twice for a keeper whose own edit has just lost', () => {
    const lost = apply(after('b'), k(2, 'x', 'y'), 'cy');
    expect(apply(lost, choice('x'), 'cy')).toBe(lost);
    for (const [note, author] of [
      [lost, 'dee'],
      [apply(lost, k(2, 'y', 'x'), 'cy'), 'cy'],
      [apply(after('b'), step(0, ['tag:j', 'old', 'y']), 'cy'), 'cy'],
      [apply(apply(clash, k(1, 'a', 'c'), 'cy'), choice('b'), 'ben'), 'cy'],
    ])
      expect(openDisputes(apply(note, choice('x'), author))).toContainEqual([K, 'a', 'x']);
  });

  test('does not pass for work on a hidden note when it comes back', () => {
    expect(openDisputes(apply(after('x'), choice('a'), 'cy'))).toEqual([[K, 'b', 'a']]);
  });

  test('is not opened by an undo while the note has its value', () => {
    const undo = invertEdit(choice('x'), stampBy('cy').change);
    expect(openDisputes(apply(after('b'), undo, 'cy'))).toEqual([]);
    expect(openDisputes(apply(after('x'), undo, 'ben'))).toEqual([LOST]);
  });
});

describe('a step with an origin', () => {
  test('makes a version though the note has its value, but not when it loses', () => {
    expect(outcome(apply(theirs, k(1, 'a', 'x', IMPORTED)))).toEqual(['x', 3, []]);
    expect(outcome(apply(theirs, k(1, 'a', 'b', IMPORTED)))).toEqual(['x', 2, [LOST]]);
  });

  test('makes none for a photo that it neither adds nor removes', () => {
    const photo = (note, ...values) => apply(note, step(1, [PHOTO, ...values], IMPORTED));
    expect(photo(start, null, null)).toBe(start);
    expect([photo(start, null, JPEG).version, photo(start, JPEG, null).version]).toEqual([2, 2]);
    expect(apply(start, step(1, ['tag:j', null, null], IMPORTED)).version).toBe(2);
  });
});

describe('`create` on a note that exists', () => {
  const again = (note, state, context) =>
    apply(note, edit(0, { create: newNote(state), ...IMPORTED }), 'cy', context);

  test('merges what the note never had as edits of version 1, under the change’s id', () => {
    const stamp = stampBy('cy');
    const state = { status: 'closed', description: 'Seat', lat: 1, tags: { k: 'b', j: 'new' } };
    const note = again(theirs, state, { stamp });
    expect(note).toMatchObject({ status: 'open', description: 'Seat', lat: 1, version: 3 });
    expect([readField(note, 'tag:j'), ...outcome(note)]).toEqual(['new', 'x', 3, [LOST]]);
    expect(keyOf(note.history[2])).toBe(stamp.change);
  });

  test.each([
    ['a value of an earlier version', { tags: { k: 'a' } }],
    ['a value of a conflict', { tags: { k: 'b' } }],
    ['an empty description', { description: '' }],
  ])('passes over %s', (_, state) => expect(again(clash, state)).toBe(clash));

  test('does not take another value, or another field’s, for that of a conflict', () => {
    const note = again(clash, { tags: { k: 'c', j: 'b' } });
    expect(outcome(note, 'tag:j')).toEqual(['b', 3, [LOST, [K, 'a', 'c']]]);
  });
});

describe('refusals', () => {
  const moderated = apply(start, status(1, 'open', 'hidden'), 'mod', MODERATOR);
  const said = apply(start, comment());
  const withdraw = (on, more) => edit(1, { withdraw: [[keyOf(said.comments[0]), on]], ...more });
  const barred = [
    ['hide another’s note', start, (more) => status(1, 'open', 'hidden', more)],
    ['restore what a moderator hid', moderated, (more) => status(2, 'hidden', 'open', more)],
  ];

  test('any other step on an unknown note, even before its `create`', () => {
    expect(refusalOf(undefined, comment(), 'ana')).toBe('unknown-note');
    expect(refusalOf(undefined, edit(0, IMPORTED, { create: start }), 'ana')).toBe('unknown-note');
  });

  test('a viewer’s change', () => {
    expect(refusalOf(start, comment(), 'ana', { role: 'viewer' })).toBe('forbidden');
  });

  test.each(barred)('an editor may not %s', (_, note, change) => {
    expect(refusalOf(note, change(), 'ben')).toBe('forbidden');
    expect(apply(note, change(), 'ben', MODERATOR).status).not.toBe(note.status);
    expect(apply(note, change(UNDO), 'ben')).toBe(note);
    const imported = apply(note, change(IMPORTED), 'ben');
    expect(outcome(imported, 'status')).toEqual([note.status, note.version, change().steps[0].set]);
  });

  test('an editor may restore what its author hid, close any note, and lose a hiding', () => {
    expect(apply(hidden, status(2, 'hidden', 'open'), 'ben').status).toBe('open');
    const closed = apply(start, status(1, 'open', 'closed'), 'ben');
    expect(apply(closed, status(2, 'closed', 'open'), 'cy').status).toBe('open');
    const late = apply(closed, status(1, 'open', 'hidden'), 'cy');
    expect(outcome(late, 'status')).toEqual(['closed', 2, [['status', 'open', 'hidden']]]);
    expect(readField(apply(start, k(1, 'a', 'hidden'), 'ben'), K)).toBe('hidden');
  });

  test('who hid a note is not changed by later work on it', () => {
    const worked = apply(moderated, k(1, 'a', 'b'));
    expect(refusalOf(worked, status(3, 'hidden', 'open'), 'ana')).toBe('forbidden');
  });

  test('nobody withdraws another’s comment', () => {
    expect(refusalOf(said, withdraw(true), 'mod', MODERATOR)).toBe('forbidden');
    for (const idle of [withdraw(true, UNDO), withdraw(false)])
      expect(apply(said, idle, 'ben')).toBe(said);
    expect(apply(start, withdraw(true))).toBe(start);
  });

  test('its author withdraws just that comment, and brings it back as it was', () => {
    const twice = apply(said, comment());
    const toggle = (on) => edit(1, { withdraw: [[keyOf(twice.comments[1]), on]] });
    const withdrawn = apply(twice, toggle(true));
    expect(withdrawn.comments.map((each) => each.withdrawn)).toEqual([undefined, true]);
    expect(apply(withdrawn, toggle(false))).toEqual(twice);
  });

  test('one refused step refuses the whole edit', () => {
    const steps = [{ set: [['status', 'open', 'hidden']] }, { set: [LOST], ...IMPORTED }];
    expect(refusalOf(start, edit(1, ...steps), 'ben')).toBe('forbidden');
  });

  test('anyone may leave a note hidden', () => {
    expect(statusDenial(moderated, 'hidden', { name: 'ben', role: 'editor' })).toBeNull();
  });
});
