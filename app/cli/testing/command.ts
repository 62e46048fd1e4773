import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { CLI } from '../../../build/paths';

/** Runs the built command, in a process that ends with the test. */
export function cairn(...args) {
  // A developer's own database must not take the place of the test's folder.
  const env = { ...process.env, CAIRN_DATABASE_URL: undefined };
  const child = spawn(process.execPath, [CLI, ...args], { env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  return { child, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

export async function serve(data, ...args) {
  const server = cairn('serve', '--data', data, '--port', '0', ...args);
  const [line] = await Promise.race([
    once(server.child.stdout, 'data'),
    server.ended.then(({ stderr }) => [stderr]),
  ]);
  expect(line).toMatch(/^Cairn server listening on https?:\/\/127\.0\.0\.1:\d+\n$/);
  return { ...server, line, url: line.trim().split(' ').at(-1) };
}
