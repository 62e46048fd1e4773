import { expect, test } from 'vitest';
import { change, creation, openForTest, openTeam, temporaryStorage } from '../testing/fixtures';
import { ANONYMOUS } from './anonymous';
import { readServer } from './database';
import { openStorage } from './open';

const setUrl = (database, url) =>
  database.write((db) => db.updateTable('server').set({ url }).execute());

test('a tag needs its version, and no token can be the anonymous user’s', async () => {
  const team = await openTeam();
  await team.push([change([creation(1)])]);
  const insert = (table, row) =>
    team.database.write((db) => db.insertInto(table).values(row).execute());
  const tag = { note: 1, version: 1, key: 'k', value: 'v' };
  await insert('note_tags', tag);
  await expect(insert('note_tags', { ...tag, value: 'w' })).rejects.toThrow(/unique/i);
  await expect(insert('note_tags', { ...tag, version: 2 })).rejects.toThrow(/foreign key/i);
  const token = { hash: 'h', owner: ANONYMOUS.key, created_at: 0 };
  await expect(insert('tokens', token)).rejects.toThrow(/check constraint/i);
});

test('processes that start at once share one database', async () => {
  const storage = await temporaryStorage();
  const databases = await Promise.all([1, 2, 3].map(() => openForTest(storage)));
  const servers = await Promise.all(databases.map((database) => database.read(readServer)));
  expect(new Set(servers.map(({ id }) => id)).size).toBe(1);
});

test('a read sees one moment', async () => {
  const database = await openForTest(await temporaryStorage());
  await database.read(async (db) => {
    const before = await readServer(db);
    await setUrl(database, 'later');
    expect(await readServer(db)).toEqual(before);
  });
});

test('news follows each commit, here or elsewhere, and no failure', async () => {
  const storage = await temporaryStorage();
  const [here, there] = [await openForTest(storage), await openForTest(storage)];
  let told = 0;
  const stop = here.onNews(() => told++);
  await expect(here.write(() => Promise.reject(new Error('No')))).rejects.toThrow('No');
  expect(told).toBe(0);
  await setUrl(here, 'a');
  expect(told).toBe(1);
  await setUrl(there, 'b');
  await expect.poll(() => told, { timeout: 30_000 }).toBe(2);
  stop();
  await setUrl(here, 'c');
  expect(told).toBe(2);
});

test('a write waits for another process’s, but only so long, and reads go on', async () => {
  const storage = await temporaryStorage();
  const [holder, patient] = [await openForTest(storage), await openForTest(storage)];
  const hasty = await openForTest({ ...storage, busyMilliseconds: 20 });
  let waiting;
  await holder.write(async () => {
    waiting = setUrl(patient, 'after');
    await expect(setUrl(hasty, 'never')).rejects.toMatchObject({ code: 'unavailable' });
    expect((await patient.read(readServer)).url).toBe(null);
  });
  await waiting;
  expect((await hasty.read(readServer)).url).toBe('after');
});

test('a database in use cannot be opened alone, nor a missing or newer one at all', async () => {
  const storage = await temporaryStorage();
  await expect(openStorage({ ...storage, mustExist: true })).rejects.toThrow(/no Cairn data there/);
  const running = await openStorage(storage);
  await expect(openStorage({ ...storage, alone: true })).rejects.toThrow(/is using it\. Stop/);
  await running.close();
  const alone = await openStorage({ ...storage, alone: true });
  await expect(openStorage({ ...storage, busyMilliseconds: 20 })).rejects.toThrow(/Cannot open/);
  await alone.write((db) => db.updateTable('schema_version').set({ version: 99 }).execute());
  await alone.close();
  await expect(openStorage(storage)).rejects.toThrow(/newer Cairn.*Upgrade/);
});
