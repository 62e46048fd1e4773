import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { ROOT } from '../build/paths';
import { resolveRuntime } from '../build/runtime/resolve';
import { ensureBuilt } from './support/built';
import { expect, test } from './support/fixtures';

test('without user namespaces, npm start names the command that mends the sandbox', async ({
  tempDir,
}) => {
  // Asking for the version needs no display, and naming one keeps Xvfb from being started.
  const options = {
    cwd: ROOT,
    env: { ...process.env, DISPLAY: 'none' },
    encoding: 'utf8',
    timeout: 60_000,
  };
  // In a user namespace that maps nobody, one is an ordinary user who may not make another.
  const restricted = (...command) => spawnSync('unshare', ['--user', ...command], options);
  test.skip(restricted('true').status !== 0, 'It needs Linux, and a user namespace to run in.');
  const helper = path.join((await resolveRuntime()).folder, 'chrome-sandbox');
  await ensureBuilt('main', 'renderer');
  const start = (...args) =>
    restricted(
      process.execPath,
      '--import',
      'tsx',
      'build/start.ts',
      '--profile',
      tempDir,
      ...args,
    );

  const { status, stderr } = start('--version');
  expect(stderr).toContain(`sudo chown root:root '${helper}' && sudo chmod 4755 '${helper}'`);
  expect(status).toBe(1);
  // Going without is the user's own choice.
  expect(start('--version', '--no-sandbox').stdout).toMatch(/^\d+\.\d+\.\d+/m);
});
