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

function desktop(vault = { seal: reverse, unseal: reverse }) {
  const path = join(scratchFolder(), 'team.json');
  const post = vi.fn(async () => session('s1', 'editor'));
  const announce = vi.fn();
  const start = () =>
    new Membership(new SettingsFile(path, storedTeamSchema.nullable()), vault, post, announce);
  return { post, announce, start, stored: () => readFileSync(path, 'utf8') };
}

it('joins, seals the token, and forgets it on leaving', async () => {
  const { post, start, stored } = desktop();
  const first = start();
  expect(await first.paste(`Welcome! ${formatInvite(invite)}.`)).toEqual(team);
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
  await expect(membership.paste('hello')).rejects.toThrow('no invite');
  await expect(membership.paste(formatInvite(invite))).rejects.toThrow(words);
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
