import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { backUp } from '../backup/backup';
import { restore } from '../backup/restore';
import {
  change,
  creation,
  creations,
  openForTest,
  openTeam,
  setting,
  temporaryFolder,
  temporaryStorage,
} from '../testing/fixtures';
import { CommitSignal } from './commit-signal';
import { SyncService } from './service';

const numbers = (page) => page.notes.map((note) => note.number);

async function openProcess(storage) {
  const database = await openForTest(storage);
  return { database, service: await SyncService.open(database) };
}

async function expectAllRefused(service, token, checkpoint, code) {
  for (const route of ['push', 'pull', 'wait'])
    await expect(service.answer(route, token, { checkpoint, changes: [] })).rejects.toMatchObject({
      code,
    });
}

/** Returns a function that resolves once so many waits have gone to sleep. */
function stopTime() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const sleep = vi.spyOn(CommitSignal.prototype, 'sleep');
  onTestFinished(() => sleep.mockRestore());
  return async (count = 1) => {
    while (sleep.mock.calls.length < count) await setImmediate();
  };
}

test('pages miss nothing that changes between them', async () => {
  const team = await openTeam();
  const first = change(creations(5));
  await team.push([first]);
  const next = (page) =>
    team.pull({ checkpoint: page?.checkpoint ?? null, limit: 2, awaiting: [first.id] });
  const one = await next();
  await team.push([change([1, 3].map((n) => setting(n, 1, ['tag:k', null, 'v'])))]);
  const two = await next(one);
  const three = await next(two);
  const four = await next(three);
  expect(
    [one, two, three, four].map((page) => [numbers(page), page.remaining, page.contains]),
  ).toEqual([
    [[1, 2], 3, []],
    [[4, 5], 2, []],
    [[1, 3], 0, [first.id]],
    [[], 0, [first.id]],
  ]);
  expect(four.checkpoint).toEqual(three.checkpoint);
});

test('a page is cut by size, but holds at least one note', async () => {
  const team = await openTeam();
  const heavy = (n, comments) => {
    const edit = creation(n);
    for (let i = 0; i < comments; i++)
      edit.steps.push({ comment: { text: 'x'.repeat(60_000) }, origin: { key: `c${i}` } });
    return edit;
  };
  await team.push([change([heavy(1, 70), heavy(2, 30), heavy(3, 30), heavy(4, 30)])]);
  const one = await team.pull();
  const two = await team.pull({ checkpoint: one.checkpoint });
  expect([numbers(one), numbers(two), two.remaining]).toEqual([[1], [2, 3], 1]);
});

test('another server’s checkpoint is refused', async () => {
  const [team, other] = [await openTeam(), await openTeam()];
  await expectAllRefused(
    team.service,
    team.ana,
    (await other.pull()).checkpoint,
    'different-server',
  );
});

test('a restored server is found out, even after it has grown past the checkpoint', async () => {
  const backup = join(temporaryFolder(), 'backup');
  const team = await openTeam();
  const empty = await team.pull();
  await team.push([change([creation(1)])]);
  const kept = await team.pull();
  await backUp(team.database, backup);
  await team.push([change([creation(2)])]);
  const { checkpoint } = await team.pull();

  const { database, service } = await openProcess(await temporaryStorage());
  await restore(database, backup);
  await expectAllRefused(service, team.ana, checkpoint, 'history-lost');
  await service.push(team.ana, { checkpoint: kept.checkpoint, changes: [change(creations(3, 5))] });
  await expectAllRefused(service, team.ana, checkpoint, 'history-lost');
  await expectAllRefused(service, team.ana, { ...checkpoint, mark: 'nonsense' }, 'history-lost');
  expect(numbers(await service.pull(team.ana, { checkpoint: empty.checkpoint }))).toEqual([
    1, 2, 3, 4,
  ]);
});

test('a wait ends on a commit with no time passing, and otherwise when its time is up', async () => {
  const team = await openTeam();
  const asleep = stopTime();
  const waiting = team.service.wait(team.ben, { checkpoint: null });
  await asleep();
  await team.push([change([creation(1)])]);
  expect(await waiting).toEqual({ changed: true });

  const idle = team.service.wait(team.ben, {
    checkpoint: (await team.pull()).checkpoint,
    seconds: 3,
  });
  await asleep(2);
  await vi.advanceTimersByTimeAsync(2900);
  expect(vi.getTimerCount()).toBe(1);
  await vi.advanceTimersByTimeAsync(100);
  expect(await idle).toEqual({ changed: false });
});

test('a wait ends when its caller goes', async () => {
  const team = await openTeam();
  const asleep = stopTime();
  const caller = new AbortController();
  const waiting = team.service.wait(team.ben, { checkpoint: null }, caller.signal);
  await asleep();
  caller.abort();
  expect(await waiting).toEqual({ changed: false });
  expect(vi.getTimerCount()).toBe(0);
});

test('a wait notices another process’s revocation and commit with no time passing', async () => {
  const storage = await temporaryStorage();
  const team = await openTeam(storage);
  const other = await openProcess(storage);
  const asleep = stopTime();
  const [ana, ben] = [team.ana, team.ben].map((token) =>
    team.service.wait(token, { checkpoint: null }).catch((error) => error.code),
  );
  await asleep(2);
  await other.database.write((db) => db.deleteFrom('tokens').where('owner', '=', 2).execute());
  expect(await ben).toBe('unauthorized');
  await other.service.push(team.ana, { checkpoint: null, changes: [change([creation(1)])] });
  expect(await ana).toEqual({ changed: true });
});
