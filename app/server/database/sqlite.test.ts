import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { openTeam, temporaryFolder } from '../testing/fixtures';
import { addUser } from '../users/users';
import { DATABASE_FILE, openDatabase } from './sqlite';

test('writes are durable', async () => {
  const team = await openTeam(temporaryFolder());
  const settings = sql`select * from pragma_journal_mode, pragma_synchronous`;
  expect((await team.database.write((db) => settings.execute(db))).rows).toEqual([
    { journal_mode: 'wal', synchronous: 2 },
  ]);
});

test('a newer database is refused untouched', async () => {
  const folder = temporaryFolder();
  const database = await openDatabase(folder);
  await database.write((db) => db.updateTable('schema_version').set({ version: 99 }).execute());
  await database.close();
  const bytes = readFileSync(join(folder, DATABASE_FILE));
  await expect(openDatabase(folder)).rejects.toThrow(/newer Cairn.*Upgrade/);
  expect(readFileSync(join(folder, DATABASE_FILE)).equals(bytes)).toBe(true);
  expect(readdirSync(folder)).toEqual([DATABASE_FILE]);
});

test('a file that is no database is named and left alone', async () => {
  const folder = temporaryFolder();
  const file = join(folder, DATABASE_FILE);
  writeFileSync(file, 'Not a database at all');
  await expect(openDatabase(folder)).rejects.toThrow(`${file}: file is not a database`);
  expect(readFileSync(file, 'utf8')).toBe('Not a database at all');
});

test('tokens are stored only as hashes', async () => {
  const folder = temporaryFolder();
  const { ana } = await openTeam(folder);
  const stored = readdirSync(folder)
    .map((file) => readFileSync(join(folder, file), 'latin1'))
    .join();
  expect([stored.includes('editor'), stored.includes(ana)]).toEqual([true, false]);
});

test.each([
  ['ANA', /already a user “ana”/],
  ['', /is empty/],
  ['cy ', /space/],
  ['c\ny', /control/],
  ['c'.repeat(65), /longer than 64/],
])('the user name %j is refused', async (name, message) => {
  const { database } = await openTeam();
  await expect(addUser(database, { name, role: 'editor' })).rejects.toThrow(message);
});
