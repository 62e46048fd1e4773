import { beforeEach, expect, test, vi } from 'vitest';
import { creation, creations, setting } from '../../server/testing/fixtures';
import { commentsOf, Desk, eventually, tagOf } from '../testing/desk';
import { TestServer } from '../testing/server';

beforeEach(() => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  return () => warn.mockRestore();
});

/** Runs the story with a kill at its first write, then at its second, until it gets through. */
async function atEveryWrite(story) {
  let writes = 0;
  while (await story(writes)) writes++;
  return writes;
}

async function compact(store) {
  while (await store.tidySome());
}

test('a bulk edit is whole or absent after a kill at any write, and whole once saved', async () => {
  const edits = Array.from({ length: 6 }, (_, n) =>
    setting(n + 1, 0, ['tag:checked', null, 'yes']),
  );
  const parts = [0, 2, 4].map((from) => JSON.stringify(edits.slice(from, from + 2)));
  const server = await TestServer.start();
  const outcomes = new Set();
  const writes = await atEveryWrite(async (count) => {
    await server.wipe();
    const desk = await new Desk('ana', server).open();
    await desk.store.commit('Import', creations(6));
    const kill = desk.disk.dieAfter(count);
    const saved = await desk.store.commit('Check all', edits, parts);
    const struck = kill.struck();
    expect(saved).toBe(!struck);
    expect(desk.store.outbox.saveState$.value.kind).toBe(struck ? 'failed' : 'saved');

    await desk.restart();
    const checked = () => desk.notes.filter((note) => tagOf(note, 'checked')).length;
    const survived = checked();
    expect(saved ? [6] : [0, 6]).toContain(survived);
    outcomes.add(survived);
    await desk.syncOnce();
    await desk.expectInStep();
    expect([desk.notes.length, checked()]).toEqual([6, survived]);
    await desk.close();
    return struck;
  });
  expect(writes).toBeGreaterThanOrEqual(3);
  expect(outcomes).toEqual(new Set([0, 6]));
});

test('a kill at any write of a compaction loses no note and brings back no old one', async () => {
  const server = await TestServer.start();
  const writes = await atEveryWrite(async (count) => {
    await server.wipe();
    await server.receive(creations(200));
    const desk = await new Desk('ana', server).open();
    await desk.syncOnce();
    await server.receive(
      Array.from({ length: 100 }, (_, n) => setting(n + 1, 1, ['tag:round', null, '2'])),
    );
    await desk.syncOnce();
    await desk.setTag(150, 'unsent', 'yes');
    const { notes } = desk;
    const { checkpoint } = desk.store;

    const kill = desk.disk.dieAfter(count);
    const failed = await compact(desk.store).then(
      () => false,
      () => true,
    );
    expect(failed).toBe(kill.struck());
    await desk.restart();
    expect(desk.notes).toEqual(notes);
    expect(desk.store.checkpoint).toEqual(checkpoint);

    await compact(desk.store);
    await desk.restart();
    expect(desk.notes).toEqual(notes);
    const documents = [...(await desk.store.database.batches.readAll()).values()];
    // A small page may stay on as a spare copy, but no superseded state of a note may.
    const stored = documents.flatMap((json) => JSON.parse(json).notes ?? []);
    expect(new Set(stored.map(({ seq }) => seq))).toEqual(new Set(notes.map(({ seq }) => seq)));
    await desk.close();
    return failed;
  });
  expect(writes).toBeGreaterThanOrEqual(2);
});

test('a change lands once after a kill at any write of its confirmation', async () => {
  const server = await TestServer.start();
  const writes = await atEveryWrite(async (count) => {
    await server.wipe();
    await server.receive([creation(1)]);
    const desk = await new Desk('ana', server).open();
    await desk.syncOnce();
    await desk.comment(1, 'Once');
    const kill = desk.disk.dieAfter(count);
    await desk.connect();
    await eventually(() => expect(kill.struck() || desk.status.kind === 'up-to-date').toBe(true));
    await desk.close();
    const struck = kill.struck();

    await desk.restart();
    expect(commentsOf(desk.note(1))).toEqual(['Once']);
    await desk.syncOnce();
    await desk.expectInStep();
    expect(commentsOf(desk.note(1))).toEqual(['Once']);
    expect(desk.disk.journaled.size).toBe(0);
    await desk.close();
    return struck;
  });
  expect(writes).toBeGreaterThanOrEqual(3);
});
