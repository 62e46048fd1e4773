import { beforeEach, expect, test, vi } from 'vitest';
import { creation } from '../../server/testing/fixtures';
import { commentsOf, eventually, openDesks } from '../testing/desk';

beforeEach(() => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  return () => warn.mockRestore();
});

async function restartAfter(desk, harm) {
  await desk.close();
  harm(desk.disk);
  await desk.open();
}

const loseDatabase = (disk) => disk.loseDatabase();
const loseCopy = (disk) => disk.copied.clear();

test('each place gives the other back what it lost, with no server', async () => {
  const { ana } = await openDesks();
  await ana.comment(1, 'Synced');
  await ana.syncOnce();
  await ana.comment(1, 'Unsent');
  const { notes } = ana;
  const { checkpoint } = ana.store;
  for (const harm of [loseDatabase, loseCopy, loseDatabase]) {
    await restartAfter(ana, harm);
    expect([ana.notes, ana.store.checkpoint]).toEqual([notes, checkpoint]);
    expect(ana.store.opening.wasRefilled).toBe(harm === loseDatabase);
  }
});

test('a place that was only partly refilled never passes for whole', async () => {
  const { server, ana } = await openDesks();
  await server.receive([creation(3)]);
  await ana.syncOnce();
  await restartAfter(ana, (disk) => {
    disk.loseDatabase();
    let pages = 0;
    disk.fails = (target) => target === 'batches' && ++pages > 1;
  });
  expect(ana.notes).toHaveLength(3);

  await restartAfter(ana, (disk) => {
    disk.mend();
    loseCopy(disk);
  });
  expect(ana.store.checkpoint).toBeNull();
  await ana.syncOnce();
  await ana.expectInStep();
});

test('a change stays in the journal until the copy has the page that contains it', async () => {
  const { ana } = await openDesks();
  await ana.comment(1, 'Mine');
  ana.disk.fails = (target) => target === 'copy';
  await ana.connect();
  await ana.reaches('stuck');
  await restartAfter(ana, (disk) => {
    disk.mend();
    disk.loseDatabase();
  });
  expect(commentsOf(ana.note(1))).toEqual(['Mine']);
});

test('pages that the database keeps refusing do not pile up in the copy', async () => {
  const { server, ana } = await openDesks();
  const before = ana.disk.copied.size;
  await server.receive([creation(3)]);
  ana.disk.writes.length = 0;
  ana.disk.fails = (target) => target === 'batches';
  await ana.connect();
  await eventually(() => {
    ana.sync.syncNow();
    expect(ana.disk.writes.filter((target) => target === 'copy').length).toBeGreaterThan(2);
  });
  expect(ana.disk.copied.size).toBe(before + 1);
});

test('while the database fails, every change still reaches the journal', async () => {
  const { ana } = await openDesks();
  ana.disk.fails = (target) => target !== 'journal';
  for (const text of ['One', 'Two', 'Three']) expect(await ana.comment(1, text)).toBe(false);
  await ana.restart();
  expect(commentsOf(ana.note(1))).toEqual(['One', 'Two', 'Three']);
});
