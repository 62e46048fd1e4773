import { expect, test } from 'vitest';
import { localFolderOf } from './local-folder';

const env = { APPDATA: '\\\\files\\ana\\Roaming', LOCALAPPDATA: 'C:\\Users\\ana\\AppData\\Local' };
const LOCAL = 'C:\\Users\\ana\\AppData\\Local\\Cairn';

test.each([
  ['win32', env, '\\\\files\\ana\\Roaming\\Cairn', LOCAL],
  ['win32', env, '\\\\files\\ana\\roaming\\cairn\\', LOCAL],
  ['win32', env, 'E:\\Survey', 'E:\\Survey'],
  ['win32', { APPDATA: 'C:\\R' }, 'C:\\R\\Cairn', 'C:\\R\\Cairn'],
  ['linux', { ...env, APPDATA: '/ana' }, '/ana/Cairn', '/ana/Cairn'],
])('on %s with %j, the profile %s keeps large files in %s', (platform, env, profile, local) => {
  expect(localFolderOf(profile, { platform, env })).toBe(local);
});
