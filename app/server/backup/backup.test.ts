import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { picture } from '../../shared/photos/testing/picture';
import { findNotes } from '../notes/find';
import { readPhoto, storePhoto } from '../photos/storage';
import { SyncService } from '../sync/service';
import {
  change,
  creation,
  creations,
  noteId,
  openForTest,
  openTeam,
  setting,
  temporaryFolder,
  temporaryStorage,
} from '../testing/fixtures';
import { packArchive, readArchive } from './archive';
import { backUp } from './backup';
import { MANIFEST, packRows, TABLES } from './contents';
import { checkBackup, restore } from './restore';

const temporaryFile = () => join(temporaryFolder(), 'team.backup');

const [SENT, UNSENT] = [picture(1_500_000), picture()];

async function fill(team, count = 3) {
  const tags = [
    ['__proto__', '007'],
    ['😀', '"\\\n'],
    ['～', 'null'],
  ];
  await team.push([
    change(creations(count).map((_, n) => creation(n + 1, { tags }))),
    change([setting(1, 1, ['description', 'Note 1', 'Benches'])]),
    change([{ note: noteId(2), base: 1, steps: [{ comment: { text: '1e3', tags } }] }]),
  ]);
  await team.push([change([setting(1, 1, ['description', 'Note 1', 'Rival'])])], team.ben);
  const template = { name: 'Sign', key: '1', tags: [['category', 'sign']], fields: [] };
  await team.service.templates(team.ana, {
    changes: [{ id: noteId(1), base: 0, content: template }],
  });
  return team;
}

async function addPhotos(team) {
  await team.push([change([setting(3, 1, SENT.adding, UNSENT.adding)])]);
  await team.database.write((db) => storePhoto(db, SENT.bytes));
}

async function dump(database) {
  const tables = {};
  for (const table of TABLES) {
    const rows = await database.read((db) => db.selectFrom(table).selectAll().execute());
    tables[table] = rows.map((row) => JSON.stringify(row)).sort();
  }
  return tables;
}

async function entriesOf(file) {
  const entries = [];
  for await (const entry of readArchive(file)) entries.push(entry);
  return entries;
}

test('a server moves from SQLite to this run’s database and back, and desktops carry on', async () => {
  const file = temporaryFile();
  const old = await fill(await openTeam(temporaryFolder()), 1100);
  await addPhotos(old);
  const { checkpoint } = await old.pull();
  expect(await backUp(old.database, file)).toMatchObject({ notes: 1100, users: 2, photos: 1 });
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);

  const moved = await openForTest(await temporaryStorage());
  await restore(moved, file);
  const tables = await dump(old.database);
  expect(Object.values(tables).filter((rows) => rows.length === 0)).toEqual([]);
  expect(await dump(moved)).toEqual(tables);
  expect(SENT.bytes.equals(await moved.read((db) => readPhoto(db, SENT.hash)))).toBe(true);
  const query = {
    text: 'bench',
    tags: [['～', 'null']],
    dateField: 'created',
    sort: 'created',
    order: 'newest',
    limit: 9,
  };
  expect(await moved.read((db) => findNotes(db, query))).toMatchObject([{ number: 1 }]);

  const service = await SyncService.open(moved);
  await service.push(old.ben, { checkpoint, changes: [change([creation(5000)])] });
  expect((await service.pull(old.ana, { checkpoint })).notes).toMatchObject([{ number: 1101 }]);

  await backUp(moved, file);
  await restore(old.database, file, { force: true });
  expect(await dump(old.database)).toEqual(await dump(moved));
});

test('a backup holds every table but photos’ pieces and those that can be made again', async () => {
  const { database } = await openTeam(temporaryFolder());
  const names = (await database.read((db) => db.introspection.getTables())).map(({ name }) => name);
  expect(
    names.filter((name) => !/^(search_|photo_|staged_parts|schema_version)/.test(name)).sort(),
  ).toEqual(TABLES.toSorted());
});

test('a backup taken during writes holds one moment', async () => {
  const file = temporaryFile();
  const team = await fill(await openTeam(await temporaryStorage()));
  let [manifest, next] = [undefined, 10];
  const backingUp = backUp(team.database, file).then((result) => (manifest = result));
  while (!manifest) {
    await team.push([change([creation(next++)])]);
    await new Promise(setImmediate);
  }
  await backingUp;
  const copy = await openForTest(await temporaryStorage());
  await restore(copy, file);
  const tables = await dump(copy);
  expect(manifest.notes).toBeLessThan((await team.rows('notes')).length);
  expect([tables.notes.length, tables.changes.length]).toEqual([
    manifest.notes,
    manifest.notes + 1,
  ]);
});

test('entries may hold any bytes', async () => {
  const file = temporaryFile();
  const bytes = Buffer.from(Array.from({ length: 5000 }, (_, n) => n % 256));
  const entries = [
    { name: 'photos/ž 1.jpg', bytes },
    { name: 'empty', bytes: Buffer.alloc(0) },
  ];
  await writeFile(file, packArchive(entries));
  expect(await entriesOf(file)).toEqual(entries);
});

test('a damaged, foreign or newer file fails the check', async () => {
  const file = temporaryFile();
  await backUp((await fill(await openTeam())).database, file);
  const whole = readFileSync(file);
  const check = (bytes) => (writeFileSync(file, bytes), checkBackup(file));
  expect(await check(whole)).toMatchObject({ notes: 3 });
  for (let at = 15; at < whole.length; at += 53) {
    await expect(check(whole.subarray(0, at))).rejects.toThrow(/damaged: it is cut short/);
    await expect(check(whole.with(at, whole[at] ^ 1))).rejects.toThrow(/damaged/);
  }
  await expect(check(Buffer.concat([whole, whole]))).rejects.toThrow(/follows its end/);
  await expect(check('')).rejects.toThrow(/not a backup/);
  await expect(check('cairn-backup 2\nanything')).rejects.toThrow(/newer Cairn \(format 2/);
  const manifest = JSON.stringify({ schema: 99, madeAt: 0, notes: 0, users: 0 });
  await writeFile(file, packArchive([{ name: MANIFEST, bytes: Buffer.from(manifest) }]));
  await expect(checkBackup(file)).rejects.toThrow(/newer Cairn \(schema 99/);
});

test('a restore that is refused, or fails late, changes nothing', async () => {
  const file = temporaryFile();
  await backUp((await fill(await openTeam())).database, file);
  const { database } = await fill(await openTeam(), 5);
  const before = await dump(database);
  await expect(restore(database, file)).rejects.toThrow(/holds 5 notes and 2 users.*--force/);
  const stray = await packRows('note_tags', [{ note: 99, version: 1, key: 'k', value: 'v' }]);
  await writeFile(file, packArchive([...(await entriesOf(file)), stray]));
  await expect(restore(database, file, { force: true })).rejects.toThrow(/foreign key/i);
  expect(await dump(database)).toEqual(before);
});

test('a backup replaces only a backup', async () => {
  const file = temporaryFile();
  const { database } = await openTeam();
  writeFileSync(file, 'Something else');
  await expect(backUp(database, file)).rejects.toThrow(/not a backup/);
  expect([readFileSync(file, 'utf8'), readdirSync(dirname(file))]).toEqual([
    'Something else',
    ['team.backup'],
  ]);
});
