import { Command } from 'commander';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openForTest, temporaryFolder } from '../server/testing/fixtures';
import { authenticate } from '../server/users/users';
import { addUserCommand } from './user';

async function setUp() {
  const dataDir = temporaryFolder();
  const database = await openForTest({ dataDir });
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {});
  vi.stubEnv('CAIRN_DATABASE_URL', undefined);
  onTestFinished(() => {
    printed.mockRestore();
    vi.unstubAllEnvs();
  });
  const user = async (...args) => {
    const program = new Command().exitOverride();
    addUserCommand(program);
    await program.parseAsync(['user', ...args, '--data', dataDir], { from: 'user' });
    return printed.mock.lastCall[0];
  };
  const json = async (...args) => JSON.parse(await user(...args, '--json'));
  const roleOf = ({ token }) =>
    database
      .read((db) => authenticate(db, token))
      .then(
        ({ role }) => role,
        ({ code }) => code,
      );
  return { user, json, roleOf };
}

test('tokens are added, listed, revoked and replaced', async () => {
  const { user, json, roleOf } = await setUp();
  expect(await user('list')).toContain('no users yet');
  const first = await json('add', 'ana');
  const second = await json('token', 'ana', '--label', 'tablet');
  await user('role', 'ana', 'moderator');
  expect(await json('list')).toMatchObject([
    { id: 1, name: 'ana', role: 'moderator', removedAt: null, tokens: { length: 2 } },
  ]);
  expect(await user('list')).toMatch(new RegExp(`token ${second.tokenId} .* tablet`));

  await user('token', 'ana', '--revoke', first.tokenId);
  expect([await roleOf(first), await roleOf(second)]).toEqual(['unauthorized', 'moderator']);
  await expect(user('token', 'ana', '--revoke', first.tokenId)).rejects.toThrow(/no token with/);
  const third = await json('token', 'ana', '--replace');
  expect([await roleOf(second), await roleOf(third)]).toEqual(['unauthorized', 'moderator']);
});

test('a removed user keeps their name, and can come back', async () => {
  const { user, json, roleOf } = await setUp();
  const old = await json('add', 'ana');
  await expect(user('restore', 'ana')).rejects.toThrow(/was not removed/);
  await user('remove', 'ana');
  expect(await user('list')).toMatch(/^ana \(id 1\): removed \d{4}-\d\d-\d\d$/);
  await expect(user('add', 'ANA')).rejects.toThrow(/stays with a removed user/);
  await expect(user('token', 'ana')).rejects.toThrow(/was removed/);
  const fresh = await json('restore', 'ana');
  expect([await roleOf(old), await roleOf(fresh)]).toEqual(['unauthorized', 'editor']);
});

test('nobody can be, or get a token of, the anonymous author', async () => {
  const { user } = await setUp();
  await expect(user('add', 'Anonymous')).rejects.toThrow(/kept for notes without an author/);
  await expect(user('token', 'anonymous')).rejects.toThrow(/no user/);
});

test('an invite from a database that no server has used says so', async () => {
  const { user } = await setUp();
  expect(await user('add', 'ana')).toContain('No server has run on this database yet');
});
