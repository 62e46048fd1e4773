import { expect, test } from 'vitest';
import { creation, creations, setting } from '../../server/testing/fixtures';
import { commentsOf, eventually, openDesks, syncInTurn, tagOf } from '../testing/desk';
import { UNREACHABLE } from '../testing/server';

const contentOf = (notes) =>
  notes.map((note) => [note.id, note.version, note.tags, commentsOf(note), note.conflicts.length]);

/** Both desks hold a version, a comment and a note that the backup lacks. */
async function workPastBackup() {
  const { server, ana, ben } = await openDesks();
  const backup = server.backUp();
  await ana.setTag(1, 'surface', 'gravel');
  await ben.comment(1, 'Seen today');
  await ana.store.commit('New note', [creation(3)]);
  await syncInTurn(ana, ben, ana);
  return { server, ana, ben, backup, content: contentOf(ana.notes) };
}

async function diverge(desk) {
  await desk.connect();
  return desk.reaches('diverged');
}

async function accept(desk, sendBack = true) {
  await desk.sync.acceptServer(sendBack);
  await desk.reaches('up-to-date');
}

test.each([
  ['restored', ({ server, backup }) => server.restore(backup), [1, 1]],
  ['replaced', ({ server }) => server.wipe(), [3, 0]],
])('a %s server gets back what it lacks, once, from two desktops', async (kind, harm, counts) => {
  const team = await workPastBackup();
  const { server, ana, ben, content } = team;
  await harm(team);
  const left = await server.notes();
  const [missingNotes, outdatedNotes] = counts;
  for (const desk of [ana, ben]) {
    expect(await diverge(desk)).toMatchObject({ cause: { kind }, missingNotes, outdatedNotes });
    expect(contentOf(desk.notes)).toEqual(content);
  }
  expect(await server.notes()).toEqual(left);

  await Promise.all([accept(ana), accept(ben)]);
  for (const desk of [ana, ben]) {
    await desk.restart();
    await desk.syncOnce();
    await desk.expectInStep();
    expect(desk.held).toEqual([]);
  }
  expect(contentOf(await server.notes())).toEqual(content);
});

test('a restored server is noticed after it has grown past the old checkpoint', async () => {
  const { server, ana, backup } = await workPastBackup();
  await server.restore(backup);
  for (const edit of creations(8, 10)) await server.receive([edit]);
  await server.receive([setting(1, 1, ['tag:surface', null, 'asphalt'])]);
  expect((await server.note(1)).seq).toBeGreaterThan(ana.store.checkpoint.seq);
  await ana.setTag(3, 'unsent', 'yes');

  expect(await diverge(ana)).toMatchObject({ cause: { kind: 'restored' }, missingNotes: 1 });
  await accept(ana);
  await ana.expectInStep();
  expect(ana.notes).toHaveLength(11);
  expect(ana.note(1)).toMatchObject({
    tags: [['surface', 'asphalt']],
    conflicts: [{ value: 'gravel' }],
    comments: [{ text: 'Seen today' }],
  });
  expect(tagOf(ana.note(3), 'unsent')).toBe('yes');
});

test('a change is sent again when a restore loses it between the reply and the pull', async () => {
  const { server, ana } = await openDesks();
  const backup = server.backUp();
  let restoring;
  const acknowledgeThenLose = async (pass) => {
    const acknowledgement = await pass();
    await server.restore(backup);
    return acknowledgement;
  };
  await ana.connect();
  await ana.reaches('up-to-date');
  ana.link = async ({ route, pass }) => {
    if (route === 'push' && !restoring) return (restoring = acknowledgeThenLose(pass));
    await restoring;
    return pass();
  };
  await ana.comment(1, 'Once');
  await ana.reaches('up-to-date');
  await ana.expectInStep();
  expect(ana.sent('push')).toHaveLength(2);
  expect(commentsOf(ana.note(1))).toEqual(['Once']);
});

test('a change that one desktop sends back and its author still holds lands once', async () => {
  const { server, ana, ben } = await openDesks();
  const backup = server.backUp();
  await ana.comment(1, 'Once');
  ana.link = async ({ pass }) => (await pass(), UNREACHABLE);
  await ana.connect();
  await eventually(async () => expect(commentsOf(await server.note(1))).toEqual(['Once']));
  await ana.restart();
  await ben.connect();
  await ben.reaches('up-to-date');

  await server.restore(backup);
  await ben.reaches('diverged');
  await accept(ben);
  ana.mendLink();
  await ana.syncOnce();
  await ana.expectInStep();
  expect(commentsOf(ana.note(1))).toEqual(['Once']);
});

test('a swapped server keeps its own notes, and what is not sent to it is set aside', async () => {
  const { server, ana, content } = await workPastBackup();
  await server.wipe();
  await server.receive([creation(9)]);
  expect(await diverge(ana)).toMatchObject({ cause: { kind: 'replaced' }, missingNotes: 3 });
  await accept(ana, false);
  await ana.restart();
  expect(await server.notes()).toHaveLength(1);
  expect(ana.store.outbox.setAside).toMatchObject([{ kind: 'resend', notes: 3 }]);

  await ana.store.teams.bring(ana.store.outbox.setAside);
  await ana.syncOnce();
  await ana.expectInStep();
  expect(contentOf(ana.notes)).toEqual([...content, ...contentOf([await server.note(9)])]);
});

test('a kill at any write of the switch to a restored server loses nothing', async () => {
  let writes = 0;
  for (let struck = true; struck; writes++) {
    const { server, ana, ben, backup, content } = await workPastBackup();
    await ben.close();
    await server.restore(backup);
    await diverge(ana);
    const kill = ana.disk.dieAfter(writes);
    ana.link = () => new Promise(() => undefined);
    await ana.sync.acceptServer(true).catch(() => undefined);
    struck = kill.struck();
    await ana.restart();
    expect(contentOf(ana.notes)).toEqual(content);

    ana.mendLink();
    if (struck) await diverge(ana);
    else await ana.connect();
    await accept(ana);
    await ana.expectInStep();
    expect(contentOf(ana.notes)).toEqual(content);
    await ana.close();
  }
  expect(writes).toBeGreaterThan(4);
});
