import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readField } from '../notes/fields';
import { fullHistory, valuesOf } from '../notes/history';
import { conflictId, keyOf } from '../notes/note';
import { threadOf } from '../notes/thread';
import { apply, edit, newNote, openDisputes, stampBy } from '../testing/notes';
import { settleConflicts } from './edits';
import { invertEdit } from './invert';
import { applyEdit } from './merge';
import { replayEdit } from './replay';
import { parseEdits } from './schema';

const set = (base, ...fields) => edit(base, { set: fields });
const start = newNote({ tags: { k: 'a' } });
const theirs = apply(start, set(1, ['tag:k', 'a', 'x']), 'ben');

describe('one field against a higher version', () => {
  test.each([
    ['description', 'Bench', 'Theirs', 'Mine'],
    ['position', '460500000,145000000', '1,2', '3,4'],
    ['tag:__proto__', null, 'theirs', 'mine'],
    ['tag:k', 'a', null, 'mine'],
  ])('%s clashes like any other', (field, base, their, mine) => {
    const note = apply(
      apply(start, set(1, [field, base, their]), 'ben'),
      set(1, [field, base, mine]),
    );
    expect([readField(note, field), openDisputes(note)]).toEqual([their, [[field, base, mine]]]);
  });

  test('the rest of a step goes through', () => {
    const note = apply(theirs, set(1, ['tag:k', 'a', 'b'], ['description', 'Bench', 'Gone']));
    expect([note.description, note.tags, note.version]).toEqual(['Gone', [['k', 'x']], 3]);
  });
});

describe('a run of offline edits to one key', () => {
  const run = (note, ...values) =>
    values
      .slice(1)
      .reduce((head, value, index) => apply(head, set(1, ['tag:k', values[index], value])), note);

  test('gives a version each, and no conflict with oneself', () => {
    const note = run(start, 'a', 'b', 'c', 'd');
    expect([valuesOf(note, 'tag:k'), note.conflicts]).toEqual([['a', 'b', 'c', 'd'], []]);
  });

  test('meets another edit as one conflict that keeps every value', () => {
    const note = run(theirs, 'a', 'b', 'c', 'd');
    expect([note.tags, openDisputes(note)]).toEqual([[['k', 'x']], [['tag:k', 'a', 'd']]]);
    expect(note.conflicts.at(-1).earlier).toEqual(['b', 'c']);
  });

  test.each(['a', 'x'])('leaves no open conflict when it ends at %s', (end) => {
    const note = run(theirs, 'a', 'b', end);
    expect([note.tags, openDisputes(note), note.conflicts[0].value]).toEqual([
      [['k', 'x']],
      [],
      'b',
    ]);
  });
});

describe('status', () => {
  const hidden = apply(start, set(1, ['status', 'open', 'hidden']));

  test('a comment on a note closed meanwhile is kept, with no version', () => {
    const note = apply(
      apply(start, set(1, ['status', 'open', 'closed'])),
      edit(1, { comment: { text: 'Still there' } }),
      'ben',
    );
    expect(threadOf(note).map((entry) => [entry.action, entry.comment?.text])).toEqual([
      ['closed', undefined],
      ['commented', 'Still there'],
    ]);
    expect([note.version, note.conflicts]).toEqual([2, []]);
  });

  test('edits to a note hidden meanwhile apply, and raise one conflict about the hiding', () => {
    const note = apply(
      apply(hidden, set(1, ['tag:k', 'a', 'b']), 'ben'),
      edit(1, { comment: { text: 'Hello' } }),
      'ben',
    );
    expect([note.status, note.tags, openDisputes(note)]).toEqual([
      'hidden',
      [['k', 'b']],
      [['status', 'open', 'open']],
    ]);
  });

  test('closing a note hidden meanwhile is a conflict', () => {
    expect(openDisputes(apply(hidden, set(1, ['status', 'open', 'closed']), 'ben'))).toEqual([
      ['status', 'open', 'closed'],
    ]);
  });

  test('only the creator or a moderator hides, and what a moderator hid stays hidden', () => {
    const hide = set(1, ['status', 'open', 'hidden']);
    const restore = set(2, ['status', 'hidden', 'open']);
    expect(() => apply(start, hide, 'ben')).toThrow('Only ana');
    expect(() => apply(apply(start, hide, 'mod', { role: 'moderator' }), restore)).toThrow(
      'A moderator hid',
    );
    const repeat = { origin: { key: 'again' }, set: [['status', 'hidden', 'hidden']] };
    expect(() =>
      apply(apply(start, hide, 'mod', { role: 'moderator' }), edit(2, repeat, ...restore.steps)),
    ).toThrow('A moderator hid');
    expect(apply(hidden, restore, 'ben').status).toBe('open');
    expect(() => apply(start, set(1, ['tag:k', 'a', 'b']), 'eve', { role: 'viewer' })).toThrow(
      'viewer',
    );
  });
});

describe('undo', () => {
  function applyAndInvert(note, change) {
    const stamp = stampBy('ana');
    return [apply(note, change, 'ana', { stamp }), invertEdit(change, stamp.change)];
  }

  test('spares what someone has overwritten since, without a conflict', () => {
    const [mine, undo] = applyAndInvert(start, set(1, ['tag:k', 'a', 'b'], ['tag:j', null, 'b']));
    const note = apply(apply(mine, set(2, ['tag:k', 'b', 'x']), 'ben'), undo);
    expect([note.tags, note.conflicts]).toEqual([[['k', 'x']], []]);
  });

  test('withdraws an edit that lost, and redo brings its conflict back', () => {
    const [lost, undo] = applyAndInvert(theirs, set(1, ['tag:k', 'a', 'b']));
    const [undone, redo] = applyAndInvert(lost, undo);
    expect(openDisputes(undone)).toEqual([]);
    expect(openDisputes(apply(undone, redo))).toEqual([['tag:k', 'a', 'b']]);
  });

  test('withdraws a comment, and redo brings it back', () => {
    const [commented, undo] = applyAndInvert(start, edit(1, { comment: { text: 'Oops' } }));
    const [undone, redo] = applyAndInvert(commented, undo);
    expect([threadOf(undone).length, threadOf(apply(undone, redo)).length]).toEqual([0, 1]);
    expect(() =>
      apply(commented, edit(1, { withdraw: [[keyOf(commented.comments[0]), true]] }), 'ben'),
    ).toThrow('author');
  });

  test('opens a settled conflict again', () => {
    const clash = apply(theirs, set(1, ['tag:k', 'a', 'b']));
    const [settled, undo] = applyAndInvert(
      clash,
      settleConflicts(clash, [[clash.conflicts[0], 'third']]),
    );
    expect([settled.tags, openDisputes(settled)]).toEqual([[['k', 'third']], []]);
    const undone = apply(settled, undo);
    expect([undone.tags, openDisputes(undone)]).toEqual([[['k', 'x']], [['tag:k', 'a', 'b']]]);
  });
});

describe('for any edits, each based on some earlier version', () => {
  const actions = fc.array(
    fc.record({
      author: fc.constantFrom('ana', 'ben', 'cy'),
      age: fc.nat(3),
      field: fc.constantFrom('description', 'tag:k', 'tag:__proto__', 'tag:a.b'),
      value: fc.constantFrom('a', 'b', 'c', 'd', 'e'),
      comments: fc.boolean(),
    }),
    { maxLength: 25 },
  );
  const play = (list) =>
    list.reduce(
      (states, { author, age, field, value, comments }) => {
        const seen = states.at(-1 - Math.min(age, states.length - 1)).note;
        const change = edit(seen.version, {
          set: [[field, readField(seen, field), value]],
          comment: comments ? { text: value } : undefined,
        });
        const stamp = stampBy(author);
        return [
          ...states,
          { note: apply(states.at(-1).note, change, author, { stamp }), change, stamp },
        ];
      },
      [{ note: start }],
    );
  const check = (predicate) =>
    fc.assert(
      fc.property(actions, (list) => predicate(play(list), list)),
      { seed: 2, numRuns: 300 },
    );

  test('nothing typed vanishes', () =>
    check((states, list) => {
      const { note } = states.at(-1);
      for (const { field, value } of list)
        expect([
          ...valuesOf(note, field),
          ...note.conflicts.filter((c) => c.field === field).map((c) => c.value),
        ]).toContain(value);
      expect(note.comments).toHaveLength(list.filter((action) => action.comments).length);
    }));

  test('every earlier version can be rebuilt from the head', () =>
    check((states) => {
      const history = fullHistory(states.at(-1).note);
      expect(history.map((version) => version.number)).toEqual(
        history.map((_, index) => index + 1),
      );
      for (const { note } of states) expect(note).toMatchObject(history[note.version - 1].state);
    }));

  test('applying the last one again changes nothing', () =>
    check((states) => {
      const { note, change, stamp } = states.at(-1);
      if (change) expect(applyEdit(note, change, { stamp, role: 'editor' })).toBe(note);
    }));

  test('a replay brings any older copy up to date, once', () =>
    check((states) => {
      const { note } = states.at(-1);
      for (const older of [undefined, ...states.map((state) => state.note)]) {
        const replay = replayEdit(note, older);
        const copy = replay
          ? apply(older, parseEdits(JSON.parse(JSON.stringify([replay])))[0], 'dee')
          : older;
        const essence = (each) => [
          fullHistory(each).map((v) => v.state),
          each.comments.map(keyOf),
          new Set(each.conflicts.map(conflictId)),
          openDisputes(each).map(String).sort(),
        ];
        expect(essence(copy)).toEqual(essence(note));
        expect(replayEdit(note, copy)).toBeNull();
      }
    }));
});
