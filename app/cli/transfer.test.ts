import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hashOf } from '../formats/photos/identify';
import { gpsAt, jpeg } from '../formats/testing/jpeg';
import { readPhoto } from '../server/photos/storage';
import { toRecord } from '../shared/exchange/record';
import {
  change,
  creation,
  openTeam,
  setting,
  storageArguments,
  temporaryFolder,
  temporaryStorage,
} from '../server/testing/fixtures';
import { addUser } from '../server/users/users';
import { runCommand } from './testing/in-process';
import { addTransferCommands } from './transfer';

const comment = (action, day, text) =>
  `<comment action="${action}" timestamp="1970-01-0${day}T00:00:00Z" uid="5" user="Mira">${text}</comment>`;

const note = (id, more = '') =>
  `<note id="${id}" lat="46.05" lon="14.5" created_at="1970-01-02T00:00:00Z"><tag k="n" v="${id}"/>${comment('opened', 2, `Bench ${id}`)}${more}</note>`;

function osnFile(notes) {
  const file = join(temporaryFolder(), 'notes.osn');
  writeFileSync(file, `<osm-notes>${notes.join('\n')}</osm-notes>`);
  return file;
}

async function openSite() {
  const storage = await temporaryStorage();
  const run = (...args) => runCommand(addTransferCommands, ...args, ...storageArguments(storage));
  return { ...(await openTeam(storage)), run };
}

test('an import is live, and a second one adds only what is new', async () => {
  const site = await openSite();
  const file = osnFile([note(1), note(2)]);
  const waiting = site.service.wait(site.ben, { checkpoint: null });
  expect(await site.run('import', file, '--user', 'ana')).toContain(
    'Added 2 notes, updated 0, and left 0',
  );
  expect(await waiting).toEqual({ changed: true });
  const { checkpoint, notes } = await site.pull();
  expect(notes[0].history).toMatchObject([{ stamp: { author: 'ana' }, origin: { name: 'Mira' } }]);

  expect(await site.run('import', file)).toContain('Added 0 notes, updated 0, and left 2');
  expect(await site.pull({ checkpoint })).toMatchObject({ checkpoint, notes: [] });
  const later = osnFile([note(1), note(2, comment('commented', 3, 'Still gone')), note(3)]);
  expect(await site.run('import', later)).toContain('Added 1 note, updated 1, and left 1');
  expect((await site.pull({ checkpoint })).notes).toMatchObject([
    { number: 2, comments: [{ text: 'Still gone', stamp: { author: 'anonymous' } }] },
    { number: 3 },
  ]);
});

test('an import that fails late, or has no fit user, stores nothing', async () => {
  const site = await openSite();
  const cut = osnFile([...Array.from({ length: 2600 }, (_, n) => note(n + 1)), '<note id="']);
  await expect(site.run('import', cut)).rejects.toThrow(/^Nothing was imported from /);
  await addUser(site.database, { name: 'vi', role: 'viewer' });
  const file = osnFile([note(1)]);
  await expect(site.run('import', file, '--user', 'vi')).rejects.toThrow(/viewer/);
  await expect(site.run('import', file, '--user', 'zed')).rejects.toThrow(/no user “zed”/);
  expect([await site.rows('notes'), await site.rows('changes')]).toEqual([[], []]);
});

test('an export holds the visible notes that match, and can be imported again', async () => {
  const [site, other] = [await openSite(), await openSite()];
  await site.run('import', osnFile([note(1), note(2, comment('commented', 3, 'Gone'))]));
  await site.push([change([creation(3, { status: 'hidden' })])]);
  const file = join(temporaryFolder(), 'out.geojson');
  const exported = async (...args) => {
    await site.run('export', file, ...args);
    return JSON.parse(readFileSync(file, 'utf8')).features.length;
  };
  expect([await exported('--where', 'n=2'), await exported('--where', 'status:hidden')]).toEqual([
    1, 1,
  ]);
  expect(await exported()).toBe(2);
  await expect(exported('--where', '(n=2')).rejects.toThrow(/query is not valid/);

  expect(await site.run('import', file)).toContain('left 2 unchanged');
  await other.run('import', file);
  const records = async (team) => (await team.pull()).notes.slice(0, 2).map(toRecord);
  expect(await records(other)).toEqual(await records(site));
});

test('photos reach the server’s storage, leave it in a KMZ, and fill in a file that it lacks', async () => {
  const [site, other] = [await openSite(), await openSite()];
  const [photo, kmz, kml] = ['sign.jpg', 'out.kmz', 'out.kml'].map((name) =>
    join(temporaryFolder(), name),
  );
  const bytes = jpeg({ gps: gpsAt(46, 14) });
  writeFileSync(photo, bytes);
  expect(await site.run('import', photo)).toContain('Stored 1 photo.');
  expect(await site.run('import', photo)).not.toContain('Stored');
  expect(await site.run('export', kml)).toContain('1 photo');
  expect(await site.run('export', kmz)).not.toContain('1 photo');

  const [{ id, photos }] = (await site.pull()).notes;
  await other.push([change([{ ...creation(1, { photos }), note: id }])]);
  expect(await other.run('import', kmz)).toContain('Stored 1 photo.');
  expect(await other.database.read((db) => readPhoto(db, hashOf(bytes)))).toEqual(bytes);
});

test('an export has no hidden note’s photo for having its hash, but an import of the file counts', async () => {
  const site = await openSite();
  const [photo, kmz] = ['sign.jpg', 'out.kmz'].map((name) => join(temporaryFolder(), name));
  writeFileSync(photo, jpeg({ gps: gpsAt(46, 14) }));
  await site.run('import', photo, '--user', 'ana');
  const [{ id, photos }] = (await site.pull()).notes;
  await site.push([change([{ ...setting(0, 1, ['status', 'open', 'hidden']), note: id }])]);
  await site.push([change([creation(1, { photos })])], site.ben);
  expect(await site.run('export', kmz)).toContain('1 photo is not');
  expect(await site.run('export', kmz, '--where', 'status:hidden')).not.toContain('1 photo');

  await site.run('import', photo, '--user', 'ben');
  expect(await site.run('export', kmz)).not.toContain('1 photo');
});
