import { readdirSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { hasPostgres, NO_POSTGRES, startPostgres } from '../../build/postgres/cluster';
import { createSchema } from '../../build/postgres/schema';
import { Server } from '../../build/runtime/server';
import { ensureBuilt } from '../support/built';
import { Desktop } from '../support/desktop';
import { test as base, expect } from '../support/fixtures';
import { Link } from '../support/link';
import { Person } from '../support/person';
import { FILES, folderOf, readReleases, unpack } from './release';
import { Member } from './served';
import { expectHistory, expectSettings, expectWork, openNote } from './shown';

const RELEASES = readReleases();

const fileOf = ({ version }, kind) => path.join(folderOf(version), FILES[kind]);
const memberOf = (server, { team }) => new Member(server.url, team.token);
const banner = ({ page }) => page.getByRole('alert', { name: 'Recovery' });
const cut = (link) => link.treat((call) => call.drop());

async function newServer(stage, setup) {
  await ensureBuilt('cli');
  const server = new Server(stage.folder('server'), setup);
  stage.servers.push(server);
  return server;
}

const test = base.extend({
  /** A release's database behind a link that is cut, and its profile, not yet launched. */
  revive: async ({ stage }, use) => {
    let link;
    await use(async (release) => {
      const server = await newServer(stage);
      await unpack(fileOf(release, 'database'), server.dataDir);
      await server.start();
      link = new Link(server.url);
      await link.start();
      cut(link);

      const desktop = new Desktop(stage.folder('desktop'));
      stage.desktops.push(desktop);
      await unpack(fileOf(release, 'profile'), desktop.profile);
      // The port is all that is changed: the old one may be another program's by now.
      const team = path.join(desktop.profile, 'team.json');
      const text = await readFile(team, 'utf8');
      expect(text).toContain(release.team.url);
      await writeFile(team, text.replace(release.team.url, link.url));
      return { server, link, person: new Person(desktop) };
    });
    await link?.stop();
  },
});

async function expectServed(server, release) {
  const member = memberOf(server, release);
  expect(await member.readAll()).toMatchObject(release.server);
  const words = encodeURIComponent(release.desktop.notes[0].comments[0]);
  const found = await member.fetch(`/api/0.6/notes/search.json?q=${words}`);
  expect((await found.json()).features, 'the search index works').toHaveLength(1);
}

async function expectRestored(server, release) {
  await server.run('restore', fileOf(release, 'serverBackup'));
  await server.start();
  await expectServed(server, release);
  await server.stop();
}

async function expectSynced(server, release) {
  const { notes, photos } = await memberOf(server, release).readNotes();
  const expected = release.desktop.notes;
  expect(notes).toHaveLength(expected.length);
  expect(
    notes.map((note) => ({
      description: note.description,
      tags: Object.fromEntries(note.tags),
      comments: note.comments.map(({ text }) => text),
      versions: note.version,
      photos: (note.photos ?? []).map(([hash]) => hash),
    })),
  ).toEqual(expect.arrayContaining(expected));
  expect(photos.toSorted()).toEqual(expected.flatMap((note) => note.photos).sort());
  expect(notes.filter(({ status }) => status === 'hidden')).toEqual([]);
}

test('the first release is still among the fixtures', () => {
  expect(RELEASES.map(({ version }) => version)).toContain('0.1.0');
});

for (const release of RELEASES) {
  const { version, desktop: expected } = release;

  test(`${version}: the database and the profile open whole, and sync`, async ({ revive }) => {
    const { server, link, person } = await revive(release);
    const { desktop } = person;
    await expectServed(server, release);

    await desktop.launch({ map: false });
    await expectWork(person, expected);
    await expectSettings(person, expected);
    await expectHistory(person, expected.notes[0]);
    await expect(banner(person), 'nothing had to be recovered').toBeHidden();
    expect(readdirSync(desktop.profile).filter((name) => name.includes('damaged'))).toEqual([]);

    link.mend();
    await desktop.clickMenu('syncNow');
    await person.upToDate('Partly synced');
    expect(link.callsTo('pull')[0].body.checkpoint).toEqual(release.server.checkpoint);
    await expectSynced(server, release);

    await test.step('undo reaches back past the upgrade', async () => {
      cut(link);
      await openNote(person, expected.confirmed.note);
      await expect(person.tag(expected.confirmed.tag)).toBeVisible();
      for (let undone = 1; undone <= expected.unsent + 1; undone++) {
        await desktop.clickMenu('undo');
        await expect(person.status('Sync status')).toContainText(`· ${undone} waiting`);
      }
      await openNote(person, expected.confirmed.note);
      await expect(person.tag(expected.confirmed.tag)).toBeHidden();
    });
  });

  test(`${version}: the journal brings unsent changes back, and the desktop’s backup restores`, async ({
    revive,
  }) => {
    const { server, link, person } = await revive(release);
    const { desktop } = person;
    const lose = (name) => rm(path.join(desktop.profile, name), { recursive: true, force: true });
    for (const name of ['IndexedDB', 'workspace.json', 'backups']) await lose(name);
    link.mend();
    await desktop.launch({ map: false });
    // The refused change is unsent too.
    await expect(banner(person)).toContainText(`Recovered ${expected.unsent + 1} unsent changes`);
    await person.upToDate('Partly synced');
    await expectSynced(server, release);

    cut(link);
    await lose('photos');
    await desktop.clickMenu('backups');
    await desktop.answerOpenDialog(fileOf(release, 'desktopBackup'));
    await person.button('Restore from a file…').click();
    await person.button('Restore').click();
    await expect(banner(person)).toContainText('Restored the backup');
    await expectWork(person, expected);
  });

  test(`${version}: the server’s backup restores to SQLite`, async ({ stage }) => {
    await expectRestored(await newServer(stage), release);
  });
}

test('every release’s server backup restores to PostgreSQL', async ({ stage }) => {
  test.skip(!hasPostgres() && !process.env.CAIRN_REQUIRE_POSTGRES, NO_POSTGRES);
  const cluster = await startPostgres({ fsync: 'off' });
  try {
    for (const release of RELEASES) {
      const { url, drop } = await createSchema(cluster.url);
      const server = await newServer(stage, { databaseUrl: url });
      await test.step(release.version, () => expectRestored(server, release)).finally(drop);
    }
  } finally {
    await cluster.stop();
  }
});
