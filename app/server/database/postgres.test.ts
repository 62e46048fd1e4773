import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { runSql } from '../../../build/postgres/schema';
import { openForTest, POSTGRES_URL, temporaryStorage } from '../testing/fixtures';
import { readServer } from './database';
import { openStorage } from './open';

const patiently = (read) => expect.poll(read, { timeout: 30_000 });

test('after losing every connection, a process fails clearly, then hears news again', async () => {
  const storage = await temporaryStorage();
  const name = new URL(storage.databaseUrl).searchParams.get('application_name');
  const database = await openForTest(storage);
  let told = 0;
  database.onNews(() => told++);
  const cut = database.write(async (db) => {
    await db.updateTable('server').set({ url: 'lost' }).execute();
    await runSql(
      POSTGRES_URL,
      `select pg_terminate_backend(pid, 30000) from pg_stat_activity where application_name = '${name}'`,
    );
  });
  await expect(cut).rejects.toMatchObject({ code: 'unavailable' });
  await patiently(() => told).toBe(1);
  expect((await database.read(readServer)).url).toBe(null);
  await (await openForTest(storage)).write(() => Promise.resolve());
  await patiently(() => told).toBe(2);
});

test('commits are flushed even where the database’s default is not to', async () => {
  const url = new URL((await temporaryStorage()).databaseUrl);
  url.searchParams.set('options', `${url.searchParams.get('options')} -csynchronous_commit=off`);
  const database = await openForTest({ databaseUrl: url.href });
  const setting = async (db) =>
    (await sql`show synchronous_commit`.execute(db)).rows[0].synchronous_commit;
  expect([await database.read(setting), await database.write(setting)]).toEqual(['off', 'on']);
});

test('no failure to open gives away the password', async () => {
  const { host } = new URL(POSTGRES_URL);
  for (const [databaseUrl, message] of [
    [`postgres://nobody:sesame@${host}/none`, `Cannot open the PostgreSQL database ${host}/none: `],
    [`postgres://${host}/none?user=nobody&password=sesame`, 'Cannot open'],
    [`postgres://nobody:12/sesame@${host}/none`, 'not valid'],
    [`postgres://nobody:sesame#@${host}/none`, 'not valid'],
    [`mysql://nobody:sesame@${host}/none`, 'not valid'],
    ['sesame', 'not valid'],
  ]) {
    const failure = await openStorage({ databaseUrl }).catch((error) => error.message);
    expect(failure).toContain(message);
    expect(failure).not.toContain('sesame');
  }
});
