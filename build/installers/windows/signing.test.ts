import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Packager, WinPackager } from 'app-builder-lib';
import { AppInfo } from 'app-builder-lib/out/appInfo.js';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../../../app/main/testing/folder';
import { ROOT } from '../../paths';
import { CONFIG_FILE } from '../config';
import { windowsSigning } from './signing';

const AZURE = {
  CAIRN_AZURE_ENDPOINT: 'https://signing.example',
  CAIRN_AZURE_ACCOUNT: 'surveys',
  CAIRN_AZURE_PROFILE: 'public',
  CAIRN_AZURE_PUBLISHER: 'Example Surveys',
};

/** electron-builder's own signer, with its settings merged and checked as in a build. */
async function signerWith(env) {
  const config = { extends: CONFIG_FILE, win: windowsSigning(env) };
  const packager = new Packager({ projectDir: ROOT, config });
  await packager.validateConfig();
  packager._appInfo = new AppInfo(packager, null);
  return new WinPackager(packager);
}

test('a command signs each file once, whatever its name, and its failure stops the build', async () => {
  const file = path.join(scratchFolder(), 'Cairn & $(co).exe');
  writeFileSync(file, 'program');
  const running = (script) =>
    signerWith({ ...process.env, CAIRN_SIGN_COMMAND: `"${process.execPath}" -e "${script}"` });

  const signer = await running("fs.appendFileSync(process.env.CAIRN_SIGN_FILE, ', signed')");
  expect(await signer.signIf(file)).toBe(true);
  expect(readFileSync(file, 'utf8')).toBe('program, signed');

  const failing = await running('process.exit(1)');
  await expect(failing.signIf(file)).rejects.toThrow('CAIRN_SIGN_COMMAND could not sign');
});

test('Azure is asked to sign with the account and the profile', async () => {
  const signer = await signerWith(AZURE);
  const exec = vi.fn(async () => '');
  signer.vm = { value: { exec, powershellCommand: { value: 'pwsh' }, toVmFile: (file) => file } };
  expect(await signer.signIf('Cairn.exe')).toBe(true);
  expect(exec.mock.lastCall[1].at(-1)).toContain(
    "-Endpoint 'https://signing.example' -CertificateProfileName 'public' -CodeSigningAccountName 'surveys'",
  );
});

test('half a setting and two ways at once are refused, and empty secrets count as none', () => {
  expect(() => windowsSigning({ ...AZURE, CAIRN_AZURE_PROFILE: '' })).toThrow(
    'also set CAIRN_AZURE_PROFILE.',
  );
  expect(() => windowsSigning({ ...AZURE, WIN_CSC_LINK: 'old.pfx' })).toThrow('Set only one');
  expect(windowsSigning({ CAIRN_AZURE_ACCOUNT: '', CAIRN_SIGN_COMMAND: '' })).toEqual({});
});
