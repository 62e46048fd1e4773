import { expect, test } from 'vitest';
import { creation, creations, noteId, setting } from '../../server/testing/fixtures';
import { MAX_PULL_NOTES } from '../../shared/sync/protocol';
import { describeStatus } from '../team/describe-status';
import { commentsOf, Desk, eventually, openDesks, tagOf } from '../testing/desk';
import { reply, TestServer, UNREACHABLE } from '../testing/server';

const wordsAt = (desk) =>
  describeStatus(desk.status, desk.store.outbox.waiting.length, { changes: desk.held.length });

const inParts = (edits) => edits.map((edit) => JSON.stringify([edit]));

test('a change whose reply was lost is sent again, and lands once', async () => {
  const { server, ana } = await openDesks();
  await ana.comment(1, 'Once');
  ana.link = async ({ pass }) => (await pass(), UNREACHABLE);
  await ana.connect();
  await eventually(() => {
    ana.sync.syncNow();
    expect(ana.sent('push').length).toBeGreaterThan(2);
  });
  expect(commentsOf(await server.note(1))).toEqual(['Once']);
  expect(wordsAt(ana).summary).toBe('Offline · 1 waiting');
  ana.mendLink();
  await ana.reaches('up-to-date');
  await ana.expectInStep();
  expect(commentsOf(ana.note(1))).toEqual(['Once']);
});

test('a full disk on the server is named, and the change goes through later', async () => {
  const { server, ana } = await openDesks();
  await server.setFull(true);
  await ana.store.commit('Import', creations(300, 3));
  await ana.connect();
  await ana.reaches('stuck');
  expect(wordsAt(ana)).toMatchObject({
    summary: 'Sync failed · 1 waiting',
    detail: expect.stringContaining('The server’s disk is full'),
  });
  expect([ana.notes.length, (await server.notes()).length]).toEqual([302, 2]);
  await server.setFull(false);
  await ana.reaches('up-to-date');
  await ana.expectInStep();
  expect(ana.notes).toHaveLength(302);
});

test.each([
  [1, 'batches'],
  [2, 'batches'],
  [1, 'copy'],
])('page %i of a pull fails to be stored in %s, and leaves no hole', async (failing, place) => {
  const server = await TestServer.start();
  await server.receive(creations(MAX_PULL_NOTES + 1));
  const ana = await new Desk('ana', server).open();
  let pages = 0;
  ana.disk.fails = (target) => target === place && ++pages >= failing;
  await ana.connect();
  expect((await ana.reaches('stuck')).problem.reason).toMatch(/could not store.*disk is full/);
  expect(ana.notes).toHaveLength((failing - 1) * MAX_PULL_NOTES);
  ana.disk.mend();
  await ana.reaches('up-to-date');
  await ana.restart();
  expect(ana.notes).toHaveLength(MAX_PULL_NOTES + 1);
});

test('refused changes hold up no others, and can be retried or discarded', async () => {
  const { server, ana } = await openDesks();
  await ana.store.commit('Too early', [setting(3, 0, ['tag:late', null, 'yes'])]);
  await ana.store.commit('Not mine', [
    setting(1, 1, ['tag:half', null, 'yes']),
    setting(2, 1, ['status', 'open', 'hidden']),
  ]);
  await ana.setTag(1, 'fine', 'yes');
  await ana.syncOnce();
  await ana.restart();
  await ana.expectInStep();
  expect(ana.note(1).tags).toEqual([['fine', 'yes']]);
  expect(ana.held).toMatchObject([
    { label: 'Too early', reason: expect.stringContaining(`no note ${noteId(3)}`) },
    { label: 'Not mine', reason: expect.stringContaining('Only ben') },
  ]);

  const [early, forbidden] = ana.held;
  await server.receive([creation(3)]);
  await ana.connect();
  await ana.reaches('up-to-date');
  expect(wordsAt(ana)).toMatchObject({
    summary: 'Partly synced',
    detail: expect.stringContaining('2 refused changes'),
  });
  await ana.store.outbox.retry(early.id);
  await ana.store.outbox.discard([forbidden.id]);
  await ana.reaches('up-to-date');
  expect(wordsAt(ana).summary).toBe('Up to date');
  await ana.restart();
  await ana.expectInStep();
  expect(tagOf(ana.note(3), 'late')).toBe('yes');
  expect([ana.held, ana.disk.journaled.size]).toEqual([[], 0]);
});

test.each(['whole', 'in parts'])(
  'a 413 from a proxy holds only the change that is too large, sent %s',
  async (how) => {
    const { ana } = await openDesks();
    const large = [3, 4].map((n) => creation(n, { description: 'x'.repeat(5000) }));
    await ana.setTag(1, 'before', 'yes');
    await ana.store.commit('Large', large, how === 'whole' ? undefined : inParts(large));
    await ana.setTag(1, 'after', 'yes');
    ana.link = ({ body, pass }) =>
      JSON.stringify(body).length > 4000 ? reply(413, '<h1>Too Large</h1>') : pass();
    await ana.syncOnce();
    await ana.expectInStep();
    expect(ana.note(1).tags.map(([key]) => key)).toEqual(['after', 'before']);
    expect(ana.held).toMatchObject([{ label: 'Large', reason: expect.stringContaining('proxy') }]);

    ana.mendLink();
    await ana.store.outbox.retry(ana.held[0].id);
    await ana.syncOnce();
    await ana.expectInStep();
    expect(ana.notes).toHaveLength(4);
  },
);

test('the status tells the truth at each stage of a push', async () => {
  const { server, ana } = await openDesks();
  expect(wordsAt(ana).summary).toBe('Not connected');
  await ana.connect();
  await ana.reaches('up-to-date');

  const seen = [];
  ana.link = ({ route, pass }) => {
    if (route !== 'wait') seen.push(`${route}: ${wordsAt(ana).summary}`);
    return pass();
  };
  const edits = creations(2, 3);
  const saving = ana.store.commit('Import', edits, inParts(edits));
  expect(wordsAt(ana).summary).toBe('Syncing · 1 waiting');
  await saving;
  await ana.reaches('up-to-date');
  expect(await server.notes()).toHaveLength(4);
  await ana.expectInStep();
  expect(seen.filter((stage) => !stage.startsWith('pull'))).toEqual([
    'push: Syncing · 1 waiting',
    'part: Syncing · 0%',
    'part: Syncing · 50%',
    'push: Syncing · 1 waiting',
  ]);

  // Accepted by the server, but not yet seen in a pull.
  ana.link = ({ route, pass }) => (route === 'pull' ? reply(502, 'Bad Gateway') : pass());
  await ana.setTag(1, 'state', 'sent');
  await ana.reaches('stuck');
  expect(tagOf(await server.note(1), 'state')).toBe('sent');
  expect(wordsAt(ana)).toMatchObject({
    summary: 'Offline · 1 waiting',
    detail: expect.stringContaining('HTTP 502'),
  });
  ana.mendLink();
  await ana.reaches('up-to-date');
  await ana.expectInStep();
});

/** Fails every request until the status says so; then lets all but the matching ones through. */
async function comeBackOnline(desk, isHeld) {
  desk.link = () => UNREACHABLE;
  desk.requests = [];
  await desk.connect();
  const routes = ['session', 'pull', ...(desk.store.outbox.waiting.length > 0 ? ['push'] : [])];
  await eventually(() => expect(routes.filter((route) => !desk.sent(route).length)).toEqual([]));
  await desk.reaches('stuck');
  await new Promise((arrived) => {
    desk.link = (request) => (isHeld(request) ? new Promise(() => arrived()) : request.pass());
    desk.sync.syncNow();
  });
}

test('after an outage, a long push shows its progress and not “Offline”', async () => {
  const { ana } = await openDesks();
  const edits = creations(2, 3);
  await ana.store.commit('Import', edits, inParts(edits));
  await comeBackOnline(ana, ({ route, body }) => route === 'part' && body.index === 1);
  await expect.poll(() => wordsAt(ana).summary, { timeout: 5000 }).toBe('Syncing · 50%');
});

test('after an outage, a long pull shows its progress and not “Offline”', async () => {
  const { server, ana } = await openDesks(0);
  await server.receive(creations(MAX_PULL_NOTES + 1));
  await comeBackOnline(ana, ({ route, body }) => route === 'pull' && body.checkpoint?.seq > 0);
  await eventually(() => expect(ana.notes).toHaveLength(MAX_PULL_NOTES));
  expect(wordsAt(ana).summary).toBe('Syncing · 99%');
});
