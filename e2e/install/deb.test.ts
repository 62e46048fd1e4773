import { existsSync } from 'node:fs';
import { chown, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { listPackage } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { HEIC } from '../../app/formats/testing/heic';
import { plugInReceiver } from '../../app/main/gps/testing/stand-ins';
import { run } from '../../build/installers/tools';
import { ROOT } from '../../build/paths';
import { resolveRuntime } from '../../build/runtime/resolve';
import { expect, fixture, test as base } from '../support/fixtures';
import { nmeaAt } from '../support/gps';
import { writeMapFile } from '../support/map-file';
import { isInstalled, Machine } from './machine';

const PROGRAM = '/opt/Cairn/cairn-desktop';
const RESOURCES = '/opt/Cairn/resources';

const test = base.extend({
  machine: async ({}, use, info) => {
    const machine = await Machine.prepare();
    await use(machine);
    await machine.restore();
    if (info.status !== info.expectedStatus) await info.attach('app', { body: machine.log });
    expect([...machine.faults]).toEqual([]);
  },
});

async function buildDeb(out, version, ...more) {
  const args = ['deb', '--uncompressed', '--out', out, '--app-version', version, ...more];
  await run('npm', '--prefix', ROOT, 'run', 'dist', '--', ...args);
  const deb = (await readdir(out)).find((name) => name.endsWith('.deb'));
  return path.join(out, deb);
}

async function expectBundledCodeOnly() {
  const files = listPackage(`${RESOURCES}/app.asar`).filter((name) => path.extname(name));
  const allowed =
    /^\/(package\.json|main\/[\w.-]+\.(cjs|wasm|png)|main\/serial\/.*\.node|renderer\/(assets\/)?[\w.-]+\.(html|m?js|css|json|woff2|svg|png))$/;
  expect(files).toContain('/main/main.cjs');
  expect(files.filter((name) => !allowed.test(name))).toEqual([]);
  expect(files.filter((name) => name.endsWith('.node'))).toEqual([
    expect.stringContaining(`/linux-${process.arch}/`),
  ]);
  expect(await readdir(RESOURCES)).not.toContain('app');

  const notices = await readFile(`${RESOURCES}/THIRD-PARTY-NOTICES.txt`, 'utf8');
  const credited = [...notices.matchAll(/^=+\n(\S+) \d/gm)].map(([, name]) => name);
  const bundled = ['rxdb', 'saxes', 'earcut', 'world-atlas', '@fontsource-variable/inter'];
  expect(credited).toEqual(expect.arrayContaining(bundled));
  for (const name of ['fastify', 'better-sqlite3', 'vitest']) expect(credited).not.toContain(name);
  for (const text of [notices, await readFile(`${RESOURCES}/gdal3.js/NOTICE.txt`, 'utf8')])
    expect(text).toMatch(/you may replace it.*GEOS 3.*Frank Warmerdam.*GNU LESSER GENERAL/s);
  for (const text of [notices, await readFile(`${RESOURCES}/libheif-js/NOTICE.txt`, 'utf8')])
    expect(text).toMatch(/you may replace it.*libde265.*GNU LESSER GENERAL/s);
  expect(await readdir('/opt/Cairn')).toEqual(
    expect.arrayContaining(['LICENSE.electron.txt', 'LICENSES.chromium.html']),
  );
}

async function expectReleaseFuses() {
  const wire = await getCurrentFuseWire(PROGRAM);
  const state = (name) => String.fromCharCode(wire[FuseV1Options[name]]);
  expect(state('RunAsNode')).toBe('0');
  expect(state('EnableNodeOptionsEnvironmentVariable')).toBe('0');
  expect(state('EnableNodeCliInspectArguments')).toBe('0');
  expect(state('OnlyLoadAppFromAsar')).toBe('1');
}

/** This machine has the libraries anyway, so a run would not show that one is not asked for. */
async function expectLibrariesDeclared(deb) {
  const depends = (await run('dpkg-deb', '--field', deb, 'Depends')).split(/[\s,|]+/);
  const needed = [...(await run('objdump', '-p', PROGRAM)).matchAll(/NEEDED +(\S+)/g)]
    .map(([, name]) => name)
    .filter((name) => !existsSync(`/opt/Cairn/${name}`));
  expect(needed).toContain('libgtk-3.so.0');
  const owners = await run('dpkg-query', '--search', ...needed.map((name) => `*/${name}`));
  const declared = owners
    .split('\n')
    .filter((line) => depends.includes(line.split(':')[0]))
    .map((line) => path.basename(line));
  expect(needed.filter((name) => !declared.includes(name))).toEqual([]);
}

/** A binary that was compiled on the building machine would need that machine's glibc. */
async function expectGlibcDeclared(deb) {
  const [, floor] = /libc6 \(>= 2\.(\d+)\)/.exec(await run('dpkg-deb', '--field', deb, 'Depends'));
  const libraries = (await readdir('/opt/Cairn', { recursive: true }))
    .filter((name) => /\.(node|so[.\d]*)$/.test(name))
    .map((name) => path.join('/opt/Cairn', name));
  const symbols = await run('objdump', '-p', PROGRAM, ...libraries);
  const needed = [...symbols.matchAll(/ GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor));
  expect(needed).not.toEqual([]);
  expect(Math.max(...needed)).toBeLessThanOrEqual(Number(floor));
}

/** Not root, behind a system call filter, and in a process namespace of its own. */
async function expectSandbox(machine) {
  const statuses = await machine.rendererStatuses();
  expect(statuses).not.toEqual([]);
  const own = await readFile('/proc/self/status', 'utf8');
  const field = (status, name) => new RegExp(`^${name}:\t(.*)`, 'm').exec(status)[1].split('\t');
  const filters = (status) => Number(field(status, 'Seccomp_filters')[0]);
  for (const status of statuses) {
    expect(field(status, 'Uid')).toEqual(Array(4).fill(String(machine.user.uid)));
    expect(filters(status)).toBeGreaterThan(filters(own));
    expect(field(status, 'NSpid').length).toBeGreaterThan(field(own, 'NSpid').length);
  }
}

async function useSerialReceiver(machine, person) {
  const port = path.join(machine.home, 'receiver');
  let second = 0;
  const receiver = await plugInReceiver(port, () => nmeaAt({ lat: 46, lon: 14 }, second++));
  try {
    await chown(port, machine.user.uid, machine.user.gid);
    const dialog = person.page.getByRole('dialog');
    await person.button('GPS').click();
    await person.button('Connect a receiver…').click();
    await dialog.getByLabel('Port', { exact: true }).fill(port);
    await person.button('Connect').click();
    await expect(dialog).toContainText('GPS ±2.5 m');
    await person.button('Done').click();
  } finally {
    receiver.unplug();
  }
}

async function snapshot(folder) {
  return (await run('find', folder, '-type', 'f', '-exec', 'md5sum', '{}', '+')).split('\n').sort();
}

test('the deb installs, works, upgrades and uninstalls, and no edit is lost', async ({
  machine,
  stage,
  tempDir,
}) => {
  const mark = (await resolveRuntime()).source === 'fallback' ? '-test' : '';
  const server = await stage.startServer();
  const { invite } = await server.addUser('north-crew');
  const onServer = async () => {
    const file = path.join(stage.folder(), 'notes.osn');
    await stage.cairn('export', file, '--data', server.dataDir);
    return readFile(file, 'utf8');
  };

  await test.step('build and install', async () => {
    const deb = await buildDeb(stage.folder('release'), '1.9.0');
    await run('env', '-C', path.dirname(deb), 'sha256sum', '--check', 'SHA256SUMS');
    await run('dpkg', '--install', deb);
    expect(await machine.asUser('cairn-desktop', '--version')).toContain(`1.9.0${mark}`);
    expect((await run('dpkg-deb', '--field', deb)).includes('TEST BUILD')).toBe(mark !== '');
    expect(existsSync(`${RESOURCES}/policy.json`)).toBe(false);
    expect(
      await run('desktop-file-validate', '/usr/share/applications/cairn-desktop.desktop'),
    ).toBe('');
    expect((await stat('/usr/share/icons/hicolor/48x48/apps/cairn-desktop.png')).uid).toBe(0);
    await expectBundledCodeOnly();
    await expectReleaseFuses();
    await expectLibrariesDeclared(deb);
    await expectGlibcDeclared(deb);
  });

  await test.step('open a file and an invite, edit and sync, then edit offline', async () => {
    const person = await machine.launch();
    await expectSandbox(machine);
    // As a double click does it: by the file's type, and the link's scheme.
    const file = await machine.give('village.osn', await readFile(fixture('village.osn')));
    await machine.asUser('gio', 'open', file);
    await person.acceptImport();
    await machine.asUser('gio', 'open', invite);
    await expect(person.page.getByRole('dialog')).toContainText(new URL(server.url).host);
    await expect(person.page.getByLabel('Sync status')).toHaveText('Not connected');
    await person.button('Continue').click();
    await person.button('Join').click();
    await person.open('footpath');
    await person.setTag('access', 'private');
    await person.upToDate();
    expect(await onServer()).toContain('k="access" v="private"');

    await server.stop();
    await person.setTag('lock', 'chain');
    await expect(person.status('Sync status')).toHaveText('Offline · 1 waiting');
    await machine.quit();
  });

  await test.step('install a higher version, with a policy', async () => {
    const policy = path.join(tempDir, 'policy.json');
    const sources = [{ name: 'Works map', url: `${server.url}/{z}/{x}/{y}.png` }];
    await writeFile(policy, JSON.stringify({ format: 1, maps: { sources } }));
    await run(
      'dpkg',
      '--install',
      await buildDeb(stage.folder('release'), '1.10.0', '--policy', policy),
    );
    expect(await machine.asUser('cairn-desktop', '--version')).toContain(`1.10.0${mark}`);
  });

  const map = await readFile(await writeMapFile(path.join(tempDir, 'a.mbtiles'), { maxZoom: 4 }));
  // As on a system that denies user namespaces, where the setuid helper must step in.
  const person = await machine.launch('--disable-namespace-sandbox');

  await test.step('find everything, and send what was waiting', async () => {
    await expectSandbox(machine);
    await person.search.fill('');
    await expect(person.rows).toHaveCount(3);
    await person.open('footpath');
    await expect(person.tag('access')).toHaveValue('private');
    await expect(person.tag('lock')).toHaveValue('chain');
    await expect(person.status('Sync status')).toHaveText('Offline · 1 waiting');
    expect(await onServer()).not.toContain('k="lock"');
    await server.start();
    await person.page.keyboard.press('F5');
    await person.upToDate();
    expect(await onServer()).toContain('k="lock" v="chain"');
  });

  await test.step('use the threads, the WebAssembly and the native driver in the asar', async () => {
    const exported = path.join(machine.home, 'out.osn');
    await person.button('Export…').click();
    await person.page.getByRole('dialog').getByRole('button', { name: 'Export…' }).click();
    await machine.saveAs('Export Notes', exported);
    await expect
      .poll(() => readFile(exported, 'utf8').catch(String))
      .toContain('k="lock" v="chain"');

    await machine.asUser('cairn-desktop', await machine.give('area.mbtiles', map));
    await person.page.keyboard.press('ControlOrMeta+K');
    const palette = person.page.getByRole('dialog', { name: 'Command palette' });
    await palette.getByText('Maps…', { exact: true }).click();
    await expect(person.page.getByRole('listitem', { name: 'Survey area' })).toContainText('km');
    // From the baked-in policy.
    await expect(person.page.getByRole('listitem', { name: 'Works map' })).toBeVisible();
    await person.page.keyboard.press('Escape');

    // GDAL lies beside the asar, and starts in a thread of the import's thread.
    const grid = await readFile(fixture('british-grid.geojson'));
    await machine.asUser('cairn-desktop', await machine.give('grid.geojson', grid));
    await expect(person.page.getByRole('img', { name: /around 52\.4, -1\.5/ })).toBeVisible();
    await person.acceptImport();

    const layers = path.join(machine.home, 'out.gpkg');
    await person.button('Export…').click();
    await person.page.getByRole('dialog').getByText('GeoPackage', { exact: true }).click();
    await person.page.getByRole('dialog').getByRole('button', { name: 'Export…' }).click();
    await machine.saveAs('Export Notes', layers);
    await expect(person.status('Messages')).toContainText('out.gpkg');
    await machine.asUser('cairn-desktop', layers);
    await expect(person.page.getByText('You already have everything in this file')).toBeVisible();
    await person.button('Cancel').click();

    await machine.asUser('cairn-desktop', await machine.give('photo.heic', HEIC));
    await expect(person.page.getByText('HEIC pictures were converted')).toBeVisible();
    await person.acceptImport();

    await useSerialReceiver(machine, person);
    await machine.quit();
  });

  await test.step('uninstall', async () => {
    const profile = path.join(machine.home, '.config/Cairn');
    const before = await snapshot(profile);
    expect(before.join()).toContain('IndexedDB');
    const listed = await run('dpkg', '--listfiles', 'cairn-desktop');
    await run('dpkg', '--purge', 'cairn-desktop');
    expect(await isInstalled()).toBe(false);
    expect(listed.split('\n').filter((file) => /cairn/i.test(file) && existsSync(file))).toEqual(
      [],
    );
    expect(await snapshot(profile)).toEqual(before);
  });
});
