import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeChecksums } from '../checksums';
import { loadConfig } from '../config';
import { folderWith } from '../testing/folder';
import { lacks, run } from '../tools';
import { makeLinuxPackages } from './packages';

/** Packs a stand-in for the app, under a strict umask's modes. */
async function make(target, version = '1.2.3-test') {
  const app = folderWith({ 'cairn-desktop': '', 'chrome-sandbox': '', 'resources/app.asar': '' });
  await run('chmod', '-R', 'go=', app);
  await run('chmod', 'u+x', path.join(app, 'cairn-desktop'));
  const out = folderWith();
  const scratch = path.join(out, 'scratch');
  mkdirSync(scratch);
  const release = {
    config: await loadConfig(),
    version,
    warning: 'TEST BUILD',
    compress: true,
    out,
    scratch,
  };
  await makeLinuxPackages(release, app, [target]);
  const [name] = await writeChecksums(out, undefined);
  await run('env', '-C', out, 'sha256sum', '--check', 'SHA256SUMS');
  return path.join(out, name);
}

function expectSystemLayout(listing) {
  expect(listing).toMatch(/^-rwsr-xr-x .*root.root .*\/opt\/Cairn\/chrome-sandbox$/m);
  expect(listing).toMatch(/^-rwxr-xr-x .*\/opt\/Cairn\/cairn-desktop$/m);
  expect(listing).toMatch(/^-rw-r--r-- .*\/opt\/Cairn\/resources\/app\.asar$/m);
  expect(listing).toContain('/usr/bin/cairn-desktop -> /opt/Cairn/cairn-desktop');
  expect(listing).toContain('/usr/share/applications/cairn-desktop.desktop');
  expect(listing).toContain('/usr/share/mime/packages/cairn-desktop.xml');
  expect(listing).toContain('/usr/share/icons/hicolor/512x512/apps/cairn-desktop.png');
}

/** Few machines have the tools of both families. CI must. */
const testWith = (program) => test.runIf(process.env.CI || !lacks(program));

describe.runIf(process.platform === 'linux')('on Linux', () => {
  testWith('dpkg-deb')(
    'the deb belongs to root, and a test build sorts before its release',
    async () => {
      const deb = await make('deb');
      expectSystemLayout(await run('dpkg-deb', '--contents', deb));
      expect(await run('dpkg-deb', '--field', deb, 'Description')).toContain('TEST BUILD');
      const version = (await run('dpkg-deb', '--field', deb, 'Version')).trim();
      await run('dpkg', '--compare-versions', version, 'lt', '1.2.3');
      await run('dpkg', '--compare-versions', version, 'gt', '1.2.2');
    },
  );

  testWith('rpmbuild')('the rpm has the same files', async () => {
    const rpm = await make('rpm');
    const query = (...args) => run('rpm', '--dbpath', folderWith(), '-qp', ...args, rpm);
    expectSystemLayout((await query('-lv')).replaceAll(/ +/g, ' '));
    expect(await query('--qf', '%{VERSION} %{DESCRIPTION}')).toMatch(/^1\.2\.3~test TEST BUILD/);
    expect(await query('--requires')).toContain('xdg-utils');
  });

  test('the tarball adds itself to a user’s desktop from any folder, and takes itself out', async () => {
    const [place, data] = [folderWith(), folderWith({ 'applications/other.desktop': '' })];
    await run('tar', '-xf', await make('tar.gz'), '-C', place);
    const script = [`XDG_DATA_HOME=${data}`, path.join(place, 'cairn-desktop/add-to-desktop')];
    const entry = path.join(data, 'applications/cairn-desktop.desktop');
    await run('env', ...script);
    expect(readFileSync(entry, 'utf8').split('\n')).toEqual(
      expect.arrayContaining([
        `Exec="${place}/cairn-desktop/cairn-desktop" %U`,
        'MimeType=application/x-osm-notes+xml;x-scheme-handler/cairn;',
      ]),
    );
    await run('env', ...script, '--remove');
    expect(await run('find', data, '-name', 'cairn-desktop*')).toBe('');
    expect(existsSync(path.join(data, 'applications/other.desktop'))).toBe(true);
  });
});
