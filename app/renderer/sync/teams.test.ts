import { expect, test } from 'vitest';
import { creation, setting } from '../../server/testing/fixtures';
import { undoStackOf } from '../store/undo-stack';
import { commentsOf, Desk, openDesks, tagOf } from '../testing/desk';
import { TestServer, UNREACHABLE } from '../testing/server';
import { notesOfChange } from '../waiting/notes-of-change';

const textOf = async (server) => JSON.stringify(await server.notes());
const labels = (headers) => headers.map(({ label }) => label);

/**
 * Both teams have a note 1, as after importing one file. In the north, ana has a confirmed, a
 * refused and two waiting changes. All that is the north's says so, and likewise the south's.
 */
async function twoTeams() {
  const { server: north, ana, ben } = await openDesks();
  await ben.close();
  await ana.setTag(1, 'confirmed', 'NORTH');
  await ana.store.commit('Refused', [setting(7, 0, ['tag:refused', null, 'NORTH'])]);
  await ana.syncOnce();
  await ana.store.commit('New', [creation(3, { description: 'NORTH' })]);
  await ana.comment(1, 'NORTH');
  const south = await TestServer.start();
  await south.receive([creation(1), creation(9, { description: 'SOUTH' })]);
  return { north, south, ana };
}

/** `requests` then holds only what this server has been sent. */
async function join(desk, server) {
  await desk.sync.connect(null);
  Object.assign(desk, { server, requests: [] });
  await desk.connect();
}

async function move(desk, server, bringsWork) {
  await join(desk, server);
  await desk.reaches('diverged');
  await desk.sync.acceptServer(bringsWork);
  await desk.reaches('up-to-date');
}

/** Tries every way to have a change sent, short of bringing it over. */
async function tryEverything(desk) {
  for (const { id } of desk.store.outbox.headers) await desk.store.outbox.retry(id);
  for (const kind of ['redo', 'undo']) while (await desk.store.revert(kind));
  await desk.reaches('up-to-date');
}

const expectNeverSent = (desk, word) => expect(JSON.stringify(desk.requests)).not.toContain(word);

async function loseDatabaseAndPages(desk) {
  await desk.close();
  desk.disk.loseDatabase();
  desk.disk.copied.clear();
  await desk.open();
}

/** Stores the headers as 0.2.0 did. */
async function forgetTeams(desk) {
  const { outbox, database } = desk.store;
  await outbox.settled();
  const bare = outbox.headers.map((header) => ({ ...header, team: undefined }));
  await database.changes.write(bare.map((header) => [header.id, JSON.stringify(header)]));
  for (const entry of desk.disk.journaled.values())
    entry.header = { ...entry.header, team: undefined };
  await desk.restart();
}

test.each([
  ['this release', () => undefined],
  ['0.2.0', forgetTeams],
])('work of %s stays with its team, and resumes there', async (_, age) => {
  const { north, south, ana } = await twoTeams();
  await age(ana);
  await join(ana, south);
  await ana.reaches('diverged');
  await ana.setTag(1, 'undecided', 'NORTH');
  await ana.sync.acceptServer(false);
  await ana.reaches('up-to-date');
  await ana.expectInStep();
  expect([ana.held, undoStackOf(ana.store.outbox.ours)]).toEqual([[], {}]);
  await tryEverything(ana);
  await ana.restart();
  await ana.syncOnce();
  await ana.expectInStep();
  expectNeverSent(ana, 'NORTH');

  await ana.comment(1, 'SOUTH');
  await move(ana, north, false);
  await ana.expectInStep();
  expect(commentsOf(ana.note(1))).toEqual(['NORTH']);
  expect([tagOf(ana.note(1), 'undecided'), ana.note(3).description]).toEqual(['NORTH', 'NORTH']);
  expect(labels(ana.held)).toEqual(['Refused']);
  await tryEverything(ana);
  expect(tagOf(await north.note(1), 'confirmed')).toBeNull();
  expectNeverSent(ana, 'SOUTH');
});

test('on returning, waiting changes show before the server can take them', async () => {
  const { north, south, ana } = await twoTeams();
  await move(ana, south, false);
  await join(ana, north);
  await ana.reaches('diverged');
  ana.link = () => UNREACHABLE;
  await ana.sync.acceptServer(false);
  expect([ana.note(3).description, ana.note(9)]).toEqual(['NORTH', undefined]);
});

test('the copy of a team’s notes is kept on returning, if its server has lost some', async () => {
  const { north, south, ana } = await twoTeams();
  const backup = north.backUp();
  await ana.syncOnce();
  await move(ana, south, false);
  await north.restore(backup);
  await move(ana, north, false);
  expect(ana.note(3)).toBeUndefined();
  await ana.store.outbox.retry(ana.held.find(({ kind }) => kind === 'resend').id);
  await ana.reaches('up-to-date');
  expect(commentsOf(await north.note(1))).toEqual(['NORTH']);
  expectNeverSent(ana, 'SOUTH');
});

test('a person can take their work along, with its undo, but not what was refused', async () => {
  const { south, ana } = await twoTeams();
  await move(ana, south, true);
  await ana.expectInStep();
  expect([tagOf(ana.note(1), 'confirmed'), ...commentsOf(ana.note(1))]).toEqual(['NORTH', 'NORTH']);
  expect(ana.notes).toHaveLength(4);
  expect(labels(ana.store.outbox.setAside)).toEqual(['Refused']);
  await tryEverything(ana);
  expect(tagOf(await south.note(1), 'confirmed')).toBeNull();
  expectNeverSent(ana, 'tag:refused');
});

test('one set-aside change can be exported, or brought over alone and for good', async () => {
  const { south, ana } = await twoTeams();
  await move(ana, south, false);
  const [made, said] = ana.store.outbox.setAside.slice(-2);
  expect(commentsOf((await notesOfChange(ana.store, said, 'ana'))[0])).toEqual(['NORTH']);
  await ana.sync.connect(null);
  await ana.store.teams.bring([made]);
  expect(ana.note(3).description).toBe('NORTH');
  await loseDatabaseAndPages(ana);
  await ana.syncOnce();
  expect((await textOf(south)).match(/NORTH/g)).toHaveLength(1);
});

test('the question is asked when only waiting changes would cross', async () => {
  const { server: north, ana, ben } = await openDesks(1);
  await move(ben, await TestServer.start(), true);
  await ana.comment(1, 'NORTH');
  await join(ana, ben.server);
  expect(await ana.reaches('diverged')).toMatchObject({
    otherTeam: { server: north.id },
    missingNotes: 0,
    outdatedNotes: 0,
  });
  expectNeverSent(ana, 'NORTH');
});

async function syncWith(desk, server) {
  await join(desk, server);
  await desk.reaches('up-to-date');
}

test('work made before any team goes to the first one joined, and to no other', async () => {
  const [north, south] = [await TestServer.start(), await TestServer.start()];
  const ana = await new Desk('ana', north).open();
  await ana.store.commit('New', [creation(1, { description: 'NORTH' })]);
  ana.link = () => UNREACHABLE;
  await ana.connect();
  await ana.restart();
  await ana.comment(1, 'NORTH, after leaving');
  await loseDatabaseAndPages(ana);

  await ana.sync.connect(null);
  ana.mendLink();
  await syncWith(ana, south);
  expect(ana.notes).toEqual([]);
  await tryEverything(ana);
  expectNeverSent(ana, 'NORTH');
  await syncWith(ana, north);
  await ana.expectInStep();
  expect(commentsOf(ana.note(1))).toEqual(['NORTH, after leaving']);
});

test('what 0.2.0 set aside or confirmed under an earlier server is not this team’s', async () => {
  const { south, ana } = await twoTeams();
  await ana.syncOnce();
  await move(ana, south, false);
  await ana.sync.connect(null);
  await forgetTeams(ana);
  await ana.connect();
  await tryEverything(ana);
  expectNeverSent(ana, 'NORTH');
  expect(ana.store.outbox.setAside).toHaveLength(2);
});

test('an undo that is being worked out while the team changes stays behind', async () => {
  const { south, ana } = await twoTeams();
  await join(ana, south);
  await ana.reaches('diverged');
  const { outbox } = ana.store;
  const read = outbox.readPartIfKept.bind(outbox);
  await ana.setTag(1, 'confirmed', 'later');
  outbox.readPartIfKept = async (...args) => {
    outbox.readPartIfKept = read;
    await ana.sync.acceptServer(false);
    return read(...args);
  };
  await ana.store.revert('undo');
  await ana.reaches('up-to-date');
  await ana.expectInStep();
  expectNeverSent(ana, 'NORTH');
});

test.each([
  ['setting aside', false],
  ['taking work along', true],
])('a kill at any write of %s loses nothing, and sends nothing unasked', async (_, bringsWork) => {
  let writes = 0;
  for (let struck = true; struck; writes++) {
    const { north, south, ana } = await twoTeams();
    await join(ana, south);
    await ana.reaches('diverged');
    const kill = ana.disk.dieAfter(writes);
    ana.link = () => new Promise(() => undefined);
    await ana.sync.acceptServer(bringsWork).catch(() => undefined);
    struck = kill.struck();
    await ana.restart();
    ana.mendLink();
    await ana.connect();
    if (ana.store.outbox.team.server === north.id) {
      await ana.reaches('diverged');
      await ana.sync.acceptServer(false);
      await ana.reaches('up-to-date');
      expectNeverSent(ana, 'NORTH');
    }
    await ana.reaches('up-to-date');
    if (bringsWork) await ana.store.teams.bring(ana.store.outbox.setAside);
    else {
      expectNeverSent(ana, 'NORTH');
      await move(ana, north, false);
    }
    await ana.reaches('up-to-date');
    await ana.expectInStep();
    expect([ana.note(3).description, ...commentsOf(ana.note(1))]).toEqual(['NORTH', 'NORTH']);
    expect(labels(ana.held)).toEqual(['Refused']);
    await ana.close();
  }
  expect(writes).toBeGreaterThan(4);
});
