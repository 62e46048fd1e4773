import { expect, test } from 'vitest';
import { creation, creations } from '../../server/testing/fixtures';
import { setFields } from '../../shared/changes/edits';
import { Desk, openDesks, syncInTurn, tagOf } from '../testing/desk';
import { TestServer } from '../testing/server';
import { INFO_ID, NewerStoreError, STORE_FORMAT } from './store-info';

test('undo and redo carry on across restarts, over sent and unsent changes', async () => {
  const { ana } = await openDesks();
  await ana.setTag(1, 'state', 'sent');
  await ana.syncOnce();
  await ana.setTag(1, 'state', 'unsent');
  const steps = [
    ['undo', 'sent'],
    ['undo', null],
    ['redo', 'sent'],
    ['redo', 'unsent'],
  ];
  for (const [kind, value] of steps) {
    await ana.restart();
    expect(await ana.store.revert(kind)).toMatchObject({ label: 'Set state', spared: 0 });
    expect(tagOf(ana.note(1), 'state')).toBe(value);
  }
  expect(await ana.store.revert('redo')).toBeNull();
  await ana.syncOnce();
  await ana.expectInStep();
  expect(ana.note(1)).toMatchObject({ version: 7, tags: [['state', 'unsent']], conflicts: [] });
});

test('a store of a newer format is refused without a write to its notes or journal', async () => {
  const desk = await new Desk('ana').open();
  await desk.store.commit('New note', [creation(1)]);
  const newer = JSON.stringify({ format: STORE_FORMAT + 1, shape: 'unknown' });
  await desk.store.database.batches.write([[INFO_ID, newer]]);
  await desk.close();
  const contents = () =>
    structuredClone([...desk.disk.memory.collectionStates.values()].map((each) => each.documents));
  const before = contents();
  desk.disk.writes = [];

  await expect(desk.open()).rejects.toThrow(NewerStoreError);
  expect(contents()).toEqual(before);
  expect(desk.disk.writes).not.toContain('journal');
});

test('a prepared undo bears its own time, and spares what was pulled after it was prepared', async () => {
  const { ana, ben } = await openDesks(1000);
  await ana.store.commit(
    'Tag',
    ana.notes.map((note) => setFields(note, [['tag:k', 'ana']])),
  );
  await syncInTurn(ana, ben);
  await ana.store.prepareUndo();
  await ben.setTag(1, 'k', 'ben');
  await syncInTurn(ben, ana);
  ana.clockError = 3_600_000;
  expect(await ana.store.revert('undo')).toMatchObject({ spared: 1 });
  expect([tagOf(ana.note(1), 'k'), tagOf(ana.note(2), 'k')]).toEqual(['ben', null]);
  const { id, madeAt } = ana.store.outbox.headers.at(-1);
  expect(ana.note(2).history.at(-1).stamp).toMatchObject({ change: id, madeAt });
});

test('an undo that was prepared ahead takes back that change, and no later or discarded one', async () => {
  const desk = await new Desk('ana', await TestServer.start()).open();
  const { store } = desk;
  const hidden = () => desk.notes.filter((note) => note.status === 'hidden').length;
  await store.commit('Import', creations(1000));
  await store.prepareUndo();
  await desk.setTag(1, 'later', 'yes');
  expect([(await store.revert('undo')).label, hidden()]).toEqual(['Set later', 0]);
  expect([(await store.revert('undo')).label, hidden()]).toEqual(['Import', 1000]);

  await store.commit('More', creations(1000, 1001));
  await store.prepareUndo();
  const discarding = store.outbox.discard([store.outbox.headers.at(-1).id]);
  expect(await store.revert('undo')).toBeNull();
  await discarding;
});
