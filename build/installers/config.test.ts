import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { SaxesParser } from 'saxes';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../paths';
import { chooseTargets, loadConfig, systemOf } from './config';
import { HOME, NAME } from './linux/layout';
import { withInviteLinks } from './windows/invite-links';

let config;
beforeAll(async () => {
  config = await loadConfig();
});

const validate = (each) => validateConfiguration(each, { isEnabled: false });
const names = (platform, asked = []) =>
  chooseTargets(config, systemOf(platform), asked).map(({ name }) => name);

test('electron-builder.yml passes electron-builder’s schema, which a typo does not', async () => {
  await expect(validate(config)).resolves.toBeUndefined();
  for (const section of ['msi', 'mac'])
    await expect(
      validate({ ...config, [section]: { ...config[section], perMachin: true } }),
    ).rejects.toThrow(section);
});

test('the files that it names exist', () => {
  const { linux, win, nsis, mac } = config;
  const files = [
    linux.icon,
    win.icon,
    nsis.include,
    mac.icon,
    mac.entitlements,
    mac.entitlementsInherit,
  ];
  expect(files.filter((file) => !existsSync(path.join(ROOT, file)))).toEqual([]);
});

test('what an upgrade finds the installed version by never changes', () => {
  expect(config.appId).toBe('app.cairn.desktop');
  expect(config.nsis.guid).toBe('3f0c6f1e-8b57-4d0a-9c41-6a2e5d7b90c3');
  expect(config.msi.upgradeCode).toBe('B7D2A94C-51E3-4F68-8A0D-2C9E47F1635B');
  expect([config.linux.executableName, NAME, HOME]).toEqual([
    'cairn-desktop',
    'cairn-desktop',
    '/opt/Cairn',
  ]);
});

test('Windows installs per machine and keeps data; macOS is hardened, on both architectures', () => {
  expect(config.nsis).toMatchObject({ perMachine: true, deleteAppDataOnUninstall: false });
  expect(config.msi).toMatchObject({ perMachine: true, runAfterFinish: false });
  expect(config.mac.hardenedRuntime).toBe(true);
  expect(chooseTargets(config, systemOf('darwin'), [])).toEqual([
    { name: 'dmg', architectures: ['x64', 'arm64'] },
  ]);
});

test('the AppImage is not made with the toolset that needs libfuse2 and has no sandbox', () => {
  expect(config.toolsets.appimage).toMatch(/^[1-9]/);
});

test('each system builds its own targets, and says where another is built', () => {
  expect(names('linux')).toEqual(['deb', 'rpm', 'tar.gz', 'AppImage']);
  expect(names('win32')).toEqual(['nsis', 'msi']);
  expect(names('linux', ['appimage', 'DEB', 'deb', 'dir'])).toEqual(['AppImage', 'deb', 'dir']);
  expect(() => names('linux', ['msi'])).toThrow(
    '“msi” is built on Windows. Here, choose from: deb,',
  );
  expect(() => names('darwin', ['snap'])).toThrow('There is no target “snap”.');
  expect(() => names('freebsd')).toThrow('not on freebsd');
});

test('cairn: links are registered in electron-builder’s WiX project', () => {
  const template = readFileSync(
    path.join(ROOT, 'node_modules/app-builder-lib/templates/msi/template.xml'),
    'utf8',
  );
  const group = /<ComponentGroup .*<\/ComponentGroup>/s.exec(withInviteLinks(template))[0];
  const values = [];
  const parser = new SaxesParser();
  parser.on(
    'opentag',
    ({ name, attributes }) => name === 'RegistryValue' && values.push(attributes.Value),
  );
  parser.write(group).close();
  expect(values).toContain(`"[APPLICATIONFOLDER]${config.productName}.exe" -- "%1"`);
  expect(() => withInviteLinks('<Wix/>')).toThrow('no component group');
});
