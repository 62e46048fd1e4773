import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { cp, readFile, realpath, rm, symlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { HEIC } from '../../app/formats/testing/heic';
import { ROOT } from '../../build/paths';
import { isRunning, Server } from '../../build/runtime/server';
import manifest from '../../package.json' with { type: 'json' };
import { expect, fixture, test } from '../support/fixtures';
import { commandFor, killTree } from '../support/processes';
import { inCheckout, installFromGit, installTarball, pack, runIn, USER_ENV } from './install';

const BESIDES_THE_BUILD = [
  'LICENSE',
  'README.md',
  'build/systemd/cairn.service',
  'dist/THIRD-PARTY-NOTICES.txt',
  'dist/package.json',
  'package.json',
];

const builtFiles = () =>
  ['cli', 'main', 'renderer']
    .flatMap((target) =>
      readdirSync(path.join(ROOT, 'dist', target), { recursive: true, withFileTypes: true }),
    )
    .filter((entry) => entry.isFile() && !/^\.|\.map$/.test(entry.name))
    .map((entry) =>
      path.relative(ROOT, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, '/'),
    );

/** The command loads most of its code on first use, so a missing package would show only then. */
async function expectAllCodeLoads(cairn) {
  const folder = path.dirname(await realpath(cairn));
  const parts = readdirSync(folder).filter((name) => /-\w+\.js$/.test(name));
  expect(parts.length).toBeGreaterThan(10);
  const imports = parts.map((name) => `await import('./${name}');`).join('');
  await runIn(folder, process.execPath, '--input-type=module', '--eval', imports);
}

async function expectServer(stage, cairn) {
  const server = new Server(stage.folder(), { cli: cairn });
  stage.servers.push(server);
  await server.start();
  const { token } = await server.addUser('ana');
  const reply = await fetch(`${server.url}/api/0.6/notes.json?lat=46&lon=14&text=Bench`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}` },
  });
  expect(await reply.json()).toMatchObject({ properties: { id: 1, status: 'open' } });
  await server.stop();
}

async function expectWindow(folder, cairn, file) {
  const flags = ['--remote-debugging-port=0', '--disable-gpu', '--disable-software-rasterizer'];
  const args = ['desktop', '--profile', 'my profile', file, ...flags];
  const child = spawn(...commandFor(cairn, args), { cwd: folder, env: USER_ENV, detached: true });
  const exited = once(child, 'exit');
  try {
    const address = await new Promise((resolve, reject) => {
      let log = '';
      child.stderr.setEncoding('utf8').on('data', (text) => {
        const found = /DevTools listening on (\S+)\s/.exec((log += text));
        if (found) resolve(found[1]);
      });
      child.on('close', () => reject(new Error(`The editor did not start:\n${log}`)));
    });
    const [context] = (await chromium.connectOverCDP(address)).contexts();
    await expect.poll(() => context.pages().length, 'a window opens').toBe(1);
    const [page] = context.pages();
    await page.getByRole('dialog').getByRole('button', { name: 'Import', exact: true }).click();
    await expect(page.getByRole('status', { name: 'Count', exact: true })).toContainText('3 notes');
    // Windows has no signal that asks a process to stop.
    if (process.platform === 'win32') await page.evaluate(() => window.close());
    else child.kill('SIGTERM');
    expect(await exited).toEqual([0, null]);
    expect(existsSync(path.join(folder, 'my profile/changes.journal'))).toBe(true);
  } finally {
    if (isRunning(child)) killTree(child.pid);
  }
}

async function expectCommandsWork(stage, cairn) {
  const folder = stage.folder();
  expect(await runIn(folder, cairn, '--version')).toBe(`${manifest.version}\n`);
  await expectAllCodeLoads(cairn);
  await runIn(folder, cairn, 'convert', fixture('village.osn'), 'village.geojson');
  const converted = JSON.parse(await readFile(path.join(folder, 'village.geojson'), 'utf8'));
  expect(converted.features).toHaveLength(3);
  // These need GDAL, which the command and the editor both take from npm.
  const grid = fixture('british-grid.geojson');
  await runIn(folder, cairn, 'convert', grid, 'grid.csv');
  expect(await readFile(path.join(folder, 'grid.csv'), 'utf8')).toMatch(/52\.39999\d+,-1\.49999/);
  await runIn(folder, cairn, 'convert', 'village.geojson', 'village.gpkg');
  expect(await runIn(folder, cairn, 'convert', 'village.gpkg', 'back.osn')).toContain(
    'Read 3 notes',
  );
  await writeFile(path.join(folder, 'photo.heic'), HEIC);
  expect(await runIn(folder, cairn, 'convert', 'photo.heic', 'photo.kmz')).toContain('1 photo.');
  await expectServer(stage, cairn);
  await expectWindow(folder, cairn, grid);
}

test('the tarball holds the build and no sources, and works outside the checkout', async ({
  stage,
  tempDir,
}) => {
  const { tarball, files } = await pack(stage.folder());
  const own = files.filter((file) => !file.startsWith('node_modules/commander/'));
  expect(own.sort()).toEqual([...BESIDES_THE_BUILD, ...builtFiles()].sort());
  for (const system of ['darwin-x64+arm64', 'linux-x64', 'win32-x64'])
    expect(own.join(), 'a serial driver for each system').toContain(`/prebuilds/${system}/`);

  const notices = await readFile(path.join(ROOT, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices).toMatch(/gdal3\.js [\d.]+ \(LGPL.*GEOS 3/s);
  expect(notices).toMatch(/libheif-js [\d.]+ \(LGPL.*libde265/s);

  const cairn = await installTarball(tempDir, tarball);
  await expectCommandsWork(stage, cairn);

  await test.step('without SQLite’s binary, the server says how to get it', async () => {
    const sqlite = path.join(tempDir, 'node_modules/better-sqlite3');
    await rm(sqlite);
    for (const name of ['package.json', 'lib'])
      await cp(inCheckout(`better-sqlite3/${name}`), path.join(sqlite, name), { recursive: true });
    await symlink(inCheckout('bindings'), path.join(tempDir, 'node_modules/bindings'), 'junction');
    const args = ['user', 'add', 'ana', '--data', 'data'];
    const failure = await runIn(tempDir, cairn, ...args).catch((error) => error);
    expect(failure.code).toBe(1);
    expect(failure.stderr).toContain(`In ${await realpath(tempDir)}, run:`);
    expect(failure.stderr).toContain('npm rebuild better-sqlite3');
  });
});

test('installing a checkout’s dependencies builds nothing', async ({ tempDir }) => {
  const { name, version, type, scripts } = manifest;
  const bare = { name, version, type, scripts: { prepare: scripts.prepare } };
  await writeFile(path.join(tempDir, 'package.json'), JSON.stringify(bare));
  await runIn(tempDir, 'npm', 'install', '--no-audit');
  // A build would fail here, where the script has no sources around it.
  await cp(path.join(ROOT, 'build/package'), path.join(tempDir, 'build/package'), {
    recursive: true,
  });
  await runIn(tempDir, 'npm', 'ci', '--no-audit');
  await expect(runIn(tempDir, 'npm', 'pack')).rejects.toThrow(/tsx/);
});

test('the last commit works when installed globally from a git URL', async ({ stage, tempDir }) => {
  test.skip(!process.env.CAIRN_PACKAGE_GIT, 'It takes minutes. Set CAIRN_PACKAGE_GIT=1 to run it.');
  test.setTimeout(600_000);
  await expectCommandsWork(stage, await installFromGit(tempDir));
});
