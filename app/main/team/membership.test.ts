import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { formatInvite } from '../../shared/sync/invite';
import { SettingsFile } from '../profile/settings-file';
import { scratchFolder } from '../testing/folder';
import { Membership, storedTeamSchema } from './membership';

const invite = { url: 'http://127.0.0.1:8080', token: 'secret' };
const team = { url: invite.url, server: 's1', name: 'Ada', role: 'editor' };
const reply = (status, body) => ({ kind: 'reply', status, body: JSON.stringify(body) });
const session = (server, role) => reply(200, { server, user: { name: 'Ada', role } });
const reverse = async (text) => [...text].reverse().join('');

const paste = async (membership, text) => membership.check(membership.offer(text, 'clipboard').id);

function desktop(vault = { seal: reverse, unseal: reverse }) {
  const path = join(scratchFolder(), 'team.json');
  const post = vi.fn(async () => session('s1', 'editor'));
  const announce = vi.fn();
  const start = (rule) =>
    new Membership(
      new SettingsFile(path, storedTeamSchema.nullable()),
      vault,
      post,
      announce,
      vi.fn(),
      rule,
    );
  return { post, announce, start, stored: () => readFileSync(path, 'utf8') };
}

it('joins, seals the token, and forgets it on leaving', async () => {
  const { post, start, stored } = desktop();
  const first = start();
  expect(await paste(first, `Welcome! ${formatInvite(invite)}.`)).toEqual(team);
  expect(first.team).toBeNull();
  await first.join();
  expect(stored()).not.toContain('secret');
  const second = start();
  await second.send(1, 'pull', '{}');
  expect(post.mock.lastCall.slice(0, 2)).toEqual([invite, 'pull']);
  await second.leave();
  expect(stored()).not.toContain('terces');
  expect((await start().send(2, 'pull', '{}')).kind).toBe('blocked');
});

it.each([
  [{ kind: 'unreachable', reason: '' }, 'Cannot reach'],
  [reply(401, { error: { code: 'unauthorized', message: '' } }), 'rejected'],
  [reply(426, { error: { code: 'unsupported-protocol', message: '' } }), 'protocol'],
  [{ kind: 'reply', status: 200, body: '<html>' }, 'not a Cairn server'],
])('names why an invite fails: %j', async (exchange, words) => {
  const { post, start } = desktop();
  post.mockResolvedValue(exchange);
  const membership = start();
  await expect(paste(membership, 'hello')).rejects.toThrow('no invite');
  await expect(paste(membership, formatInvite(invite))).rejects.toThrow(words);
  await expect(membership.join()).rejects.toThrow('Paste');
});

it('joins by a preset once the server answers, and follows its role on that server only', async () => {
  const { post, announce, start } = desktop();
  post.mockResolvedValueOnce({ kind: 'unreachable', reason: '' });
  const membership = start();
  await membership.joinPreset(formatInvite(invite), 1);
  for (const exchange of [session('other', 'moderator'), session('s1', 'viewer')]) {
    post.mockResolvedValueOnce(exchange);
    await membership.send(1, 'session', '{}');
  }
  expect(announce.mock.calls).toEqual([[team], [{ ...team, role: 'viewer' }]]);
  expect(start().team.role).toBe('viewer');
});

it('says so when the keychain is locked', async () => {
  const { start } = desktop({ seal: reverse, unseal: () => Promise.reject(new Error('locked')) });
  await start().joinPreset(formatInvite(invite));
  expect((await start().send(1, 'pull', '{}')).reason).toContain('keychain');
});

it('asks a link’s server nothing until told to, and only that of the link that was shown', async () => {
  const { post, start } = desktop();
  const membership = start();
  const first = membership.offer(formatInvite(invite), 'link');
  expect(first).toEqual({ id: 1, url: invite.url, from: 'link' });
  membership.offer(formatInvite({ ...invite, url: 'https://other.test' }), 'link');
  await expect(membership.check(first.id)).rejects.toThrow('Another invite');
  expect(() => membership.offer('cairn://join?token=x', 'link')).toThrow('not a whole invite');
  expect(post).not.toHaveBeenCalled();
});

it('takes a token alone for the preset server, and nothing that only might be one', async () => {
  const { post, start } = desktop();
  const token = `cairn_${'0f'.repeat(24)}`;
  await expect(paste(start(), token)).rejects.toThrow('no invite');
  const membership = start({ url: 'https://preset.test', locked: false });
  for (const text of ['a-password', `${token}0`, `cairn://join?server=ftp&token=${token}`])
    await expect(paste(membership, text)).rejects.toThrow('no invite');
  await paste(membership, `Token: ${token}\n`);
  await paste(membership, formatInvite(invite));
  expect(post.mock.calls.map(([to]) => to)).toEqual([
    { url: 'https://preset.test', token },
    invite,
  ]);
});

it('contacts no server but the locked one, and has its old team again when the lock goes', async () => {
  const { post, start } = desktop();
  const lock = { url: 'https://locked.test', locked: true };
  await expect(start(lock).joinPreset(formatInvite(invite))).rejects.toThrow('allows only');
  await start().joinPreset(formatInvite(invite));
  post.mockClear();
  const held = start(lock);
  await expect(paste(held, formatInvite(invite))).rejects.toThrow(
    'allows only https://locked.test',
  );
  await expect(held.fetch('/maps')).rejects.toThrow('allows only');
  expect((await held.send(1, 'push', '{}')).kind).toBe('blocked');
  expect(post).not.toHaveBeenCalled();
  expect((await start().send(1, 'push', '{}')).kind).toBe('reply');
});

it('keeps to the team that it has while the policy is broken', async () => {
  const { start } = desktop();
  await expect(paste(start({ locked: true }), formatInvite(invite))).rejects.toThrow('mends');
  await start().joinPreset(formatInvite(invite));
  expect((await start({ locked: true }).send(1, 'push', '{}')).kind).toBe('reply');
  expect(await paste(start({ locked: true }), formatInvite(invite))).toEqual(team);
});
