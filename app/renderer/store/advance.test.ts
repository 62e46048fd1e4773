import { expect, test } from 'vitest';
import { creations } from '../../server/testing/fixtures';
import { toParts } from '../../shared/changes/parts';
import { Desk, openDesks } from '../testing/desk';

const BATCHES = [creations(2), creations(2, 3)];
const EDITS = BATCHES.flat();
const PARTS = BATCHES.flatMap(toParts);

function advanceOn({ store }) {
  const advance = store.beginAdvance();
  BATCHES.forEach((edits, index) => advance.add(PARTS[index], edits));
  return advance;
}

/** Twice, since a start only begins the dropping of stray parts. */
async function storedParts(desk) {
  await desk.restart();
  await desk.restart();
  return [...(await desk.store.database.parts.readAll()).values()].sort();
}

test('a change prepared in advance shows only once it is committed, and then lasts and syncs', async () => {
  const { ana } = await openDesks(0);
  const advance = advanceOn(ana);
  expect(ana.notes).toEqual([]);
  expect(await ana.store.commit('Import', EDITS, PARTS, advance.claim(PARTS))).toBe(true);
  advance.abandon();
  const shown = ana.notes;
  expect(shown).toHaveLength(4);
  expect(await storedParts(ana)).toEqual(PARTS.toSorted());
  expect(ana.notes).toEqual(shown);
  await ana.syncOnce();
  await ana.expectInStep();
});

test.each([
  ['cancelled', (advance) => advance.abandon()],
  ['still open at the end of the run', () => undefined],
])('one that is %s leaves nothing behind', async (_, end) => {
  const desk = await new Desk('ana').open();
  end(advanceOn(desk));
  expect(await storedParts(desk)).toEqual([]);
  expect(desk.notes).toEqual([]);
});

test('what was prepared is not used for other parts, nor under another name', async () => {
  const desk = await new Desk('ana').open();
  await desk.store.commit('Import', BATCHES[1], [PARTS[1]], advanceOn(desk).claim([PARTS[1]]));
  expect(await storedParts(desk)).toEqual([PARTS[1]]);

  const other = await new Desk('').open();
  const advance = advanceOn(other);
  other.store.setActor({ name: 'ben', role: 'editor' });
  await other.store.commit('Import', EDITS, PARTS, advance.claim(PARTS));
  expect(other.note(1).history[0].stamp.author).toBe('ben');
});
