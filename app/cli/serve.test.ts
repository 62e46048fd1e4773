import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { change, creation, noteId, temporaryFolder } from '../server/testing/fixtures';
import { parseInvite } from '../shared/sync/invite';
import { syncPath } from '../shared/sync/protocol';
import { cairn, serve } from './testing/command';

async function post(url, token, route, body) {
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  return (
    await fetch(url + syncPath(route), { method: 'POST', headers, body: JSON.stringify(body) })
  ).json();
}

const addUser = (data, ...args) => cairn('user', 'add', ...args, '--data', data).ended;

test('a user added to a running server can push, and the push survives a kill', async () => {
  const data = temporaryFolder();
  const first = await serve(data);
  const { name, token, invite } = JSON.parse((await addUser(data, 'Žan', '--json')).stdout);
  expect([name, parseInvite(invite)]).toEqual(['Žan', { url: first.url, token }]);
  await post(first.url, token, 'push', { checkpoint: null, changes: [change([creation(1)])] });
  const { checkpoint } = await post(first.url, token, 'pull', { checkpoint: null });

  expect(await cairn('serve', '--data', data, '--port', new URL(first.url).port).ended).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('the port is in use'),
  });
  first.child.kill('SIGKILL');
  await first.ended;

  const second = await serve(data, '--public-url', 'https://notes.example.org/');
  expect(await post(second.url, token, 'pull', { checkpoint: null })).toMatchObject({
    checkpoint,
    notes: [{ id: noteId(1) }],
  });
  const viewer = parseInvite((await addUser(data, 'vi', '--role', 'viewer')).stdout);
  expect(viewer.url).toBe('https://notes.example.org');
  expect((await post(second.url, viewer.token, 'session', {})).user).toEqual({
    name: 'vi',
    role: 'viewer',
  });
  second.child.kill('SIGTERM');
  // Windows has no signal that asks a process to stop, and ends it outright.
  const code = process.platform === 'win32' ? null : 0;
  expect(await second.ended).toEqual({ code, stdout: second.line, stderr: '' });
});

test('users can be added before the server has ever run', async () => {
  const data = temporaryFolder();
  const added = await Promise.all([
    addUser(data, 'ana'),
    addUser(data, 'ben', '--url', 'http://127.0.0.1:9'),
  ]);
  expect(added.map(({ stdout, stderr }) => parseInvite(stdout)?.url ?? stderr)).toEqual([
    'http://127.0.0.1:8640',
    'http://127.0.0.1:9',
  ]);
  expect(await addUser(data, 'ana')).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('already a user'),
  });
});

test.each([
  [['serve', '--port', '70000'], /0 to 65535/],
  [['serve', '--tls-cert', 'cert.pem'], /both --tls-cert and --tls-key/],
  [['serve', '--trust-proxy', 'all'], /addresses or ranges/],
  [['user', 'add', 'ana', '--url', 'notes'], /http or https/],
])('%j fails with its cause', async (args, cause) => {
  expect(await cairn(...args, '--data', temporaryFolder()).ended).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(cause),
  });
});

test('the flags turn on TLS, public reading, a proxy, a rate and the request log', async () => {
  const data = temporaryFolder();
  const [cert, key] = [join(data, 'cert.pem'), join(data, 'key.pem')];
  // RSA, since the openssl of macOS spells out a curve in a way that Node refuses.
  const request = 'req -x509 -nodes -newkey rsa:2048 -subj /CN=test';
  const files = ['-addext', 'subjectAltName=IP:127.0.0.1', '-out', cert, '-keyout', key];
  execFileSync('openssl', [...request.split(' '), ...files], { stdio: 'ignore' });
  const flags = '--public-read --trust-proxy --address-rate 1 --log-level info'.split(' ');
  const server = await serve(data, '--tls-cert', cert, '--tls-key', key, ...flags);
  const search = async () => {
    const options = { ca: readFileSync(cert), headers: { 'x-forwarded-for': '192.0.2.7' } };
    const url = `${server.url}/api/0.6/notes/search.rss?padding=${'x'.repeat(100_000)}`;
    const [reply] = await once(get(url, options), 'response');
    return [reply.statusCode, await text(reply)];
  };
  expect(await search()).toEqual([200, expect.stringContaining('<link>https://127.0.0.1:')]);
  expect((await search())[0]).toBe(429);
  server.child.kill('SIGTERM');
  const log = (await server.ended).stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(log).toContainEqual(expect.objectContaining({ status: 429, ip: '192.0.2.7' }));
});

test('openapi prints the description of the routes', async () => {
  const { paths } = JSON.parse((await cairn('openapi').ended).stdout);
  expect(Object.keys(paths)).toEqual(expect.arrayContaining(['/api/0.6/notes', '/sync/v1/pull']));
});

test('a --maps folder that is not there stops the start', async () => {
  const data = temporaryFolder();
  const { code, stderr } = await cairn('serve', '--data', data, '--maps', join(data, 'no')).ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/--maps .* does not exist/)]);
});
