import fc from 'fast-check';
import { expect, test } from 'vitest';
import { restoreState } from '../changes/edits';
import { invertEdit } from '../changes/invert';
import { replayEdit } from '../changes/replay';
import { parseEdits } from '../changes/schema';
import { fullHistory } from '../notes/history';
import { apply, edit, newNote } from '../testing/notes';
import { photosEverOn, photosInOrder, photosNamedIn } from './of-note';
import { explainRefusal, OLD_SERVER } from './protocol';
import { picture } from './testing/picture';

// Against the order of their hashes, which is how a note stores them.
const [A, B, C] = [picture(), picture(), picture()].sort((a, b) => (a.hash < b.hash ? 1 : -1));
const set = (note, ...fields) => apply(note, edit(note.version, { set: fields }));
const redact = (note, version) =>
  apply(note, edit(note.version, { redact: { version } }), 'mod', { role: 'moderator' });
const statesOf = (note) => fullHistory(note).map(({ state }) => state.photos);

test('adding and removing photos never conflicts, whoever does it and from whichever version', () => {
  const step = fc.record({
    who: fc.constantFrom('ana', 'ben'),
    photo: fc.constantFrom(A, B, C),
    does: fc.constantFrom('adding', 'removing'),
    base: fc.nat(6),
  });
  const property = fc.property(fc.array(step), (steps) => {
    const last = new Map();
    let note = newNote();
    for (const { who, photo, does, base } of steps) {
      note = apply(note, edit(Math.min(base, note.version), { set: [photo[does]] }), who);
      last.set(photo, does);
    }
    expect(note.conflicts).toEqual([]);
    const kept = [C, B, A].filter((photo) => last.get(photo) === 'adding');
    expect(note.photos ?? []).toEqual(kept.map(({ photo }) => photo));
  });
  fc.assert(property, { seed: 1 });
  const mislabelled = [A.adding[0], null, 'image/gif'];
  expect(apply(set(newNote(), A.adding), edit(1, { set: [mislabelled] }), 'ben').conflicts).toEqual(
    [],
  );
});

test('an undo takes back only its own photos, and puts a removed one back in its place', () => {
  const mine = edit(1, { set: [A.adding, B.adding] });
  const all = apply(apply(newNote(), mine), edit(1, { set: [C.adding] }), 'ben');
  expect(photosInOrder(all)).toEqual([A.photo, B.photo, C.photo]);
  expect(apply(all, invertEdit(mine, 'change')).photos).toEqual([C.photo]);
  const removal = edit(3, { set: [A.removing] });
  const back = apply(apply(all, removal), invertEdit(removal, 'change'));
  expect(photosInOrder(back)).toEqual(photosInOrder(all));
  const imported = set(set(set(newNote({ photos: [A.photo] }), C.adding), A.removing), A.adding);
  expect(photosInOrder(imported)).toEqual([A.photo, C.photo]);
});

test('history has each version’s photos, and restoring one brings them back', () => {
  const note = set(set(newNote({ photos: [A.photo] }), B.adding), A.removing);
  expect(statesOf(note)).toEqual([[A.photo], [B.photo, A.photo], [B.photo]]);
  expect(photosEverOn(note)).toEqual([B.hash, A.hash]);
  expect(apply(note, restoreState(note, fullHistory(note)[0].state)).photos).toEqual([A.photo]);
  expect(new Set(photosNamedIn(JSON.stringify(note)))).toEqual(new Set([A.hash, B.hash]));
});

test('a redacted photo leaves no trace, and no undo brings it back', () => {
  const removal = edit(2, { set: [A.removing] });
  const note = redact(apply(set(newNote(), A.adding, B.adding), removal), 2);
  expect(JSON.stringify(note)).not.toContain(A.hash);
  expect(statesOf(note)).toEqual([undefined, [B.photo], [B.photo]]);
  expect(apply(note, invertEdit(removal, 'change'))).toBe(note);
  const hidden = set(newNote({ photos: [A.photo] }), ['status', 'open', 'hidden']);
  expect(photosEverOn(redact(hidden, 1))).toEqual([]);
});

test('a restored or an empty server gets the photos back, once', () => {
  const backup = newNote({ photos: [A.photo] });
  const note = set(set(backup, B.adding, C.adding), A.removing);
  for (const theirs of [backup, undefined]) {
    const [replay] = parseEdits(JSON.parse(JSON.stringify([replayEdit(note, theirs)])));
    const mended = apply(theirs, replay, 'ben');
    expect([statesOf(mended), mended.conflicts]).toEqual([statesOf(note), []]);
    expect(replayEdit(note, mended)).toBeNull();
  }
});

test('a desktop from before photos, sending a note back first, does not lose them', () => {
  const backup = newNote();
  const note = set(backup, A.adding);
  const { steps } = replayEdit(note, backup);
  const blind = edit(0, { ...steps[0], set: [[A.adding[0], null, null]] });
  const theirs = apply(backup, blind, 'ben');
  expect(apply(theirs, replayEdit(note, theirs)).photos).toEqual([A.photo]);
});

test.each([
  ['photo:../x', 'image/png'],
  [A.adding[0], 'image/svg+xml'],
])('%s as %s is refused', (field, type) => {
  expect(parseEdits([edit(1, { set: [[field, null, type]] })]).reason).toContain(
    'The photo is not',
  );
});

test('only the refusals of a server from before photos are put down to its age', () => {
  for (const fault of [
    `set[0]: The photo:${A.hash} cannot be removed`,
    'create: Unrecognized key: "photos"',
  ])
    expect(explainRefusal(`The change is not valid (edits[0].steps[0].${fault}).`)).toContain(
      OLD_SERVER,
    );
  const { reason } = parseEdits([edit(1, { set: [['photo:x', null, 'image/png']] })]);
  expect(explainRefusal(reason)).toBe(reason);
});
