import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { change, creation, noteId, temporaryFolder } from '../server/testing/fixtures';
import { parseInvite } from '../shared/sync/invite';
import { syncPath } from '../shared/sync/protocol';

const ENTRY = fileURLToPath(new URL('cairn.ts', import.meta.url));

function cairn(...args) {
  const child = spawn(process.execPath, ['--import', 'tsx', ENTRY, ...args]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  return { child, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

async function serve(data, ...args) {
  const server = cairn('serve', '--data', data, '--port', '0', ...args);
  const [line] = await Promise.race([
    once(server.child.stdout, 'data'),
    server.ended.then(({ stderr }) => [stderr]),
  ]);
  expect(line).toMatch(/^Cairn server listening on http:\/\/127\.0\.0\.1:\d+\n$/);
  return { ...server, line, url: line.trim().split(' ').at(-1) };
}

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
  expect(await second.ended).toEqual({ code: 0, stdout: second.line, stderr: '' });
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
  [['user', 'add', 'ana', '--url', 'notes'], /http or https/],
])('%j fails with its cause', async (args, cause) => {
  expect(await cairn(...args, '--data', temporaryFolder()).ended).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(cause),
  });
});
