import path from 'node:path';
import { expect, test } from 'vitest';
import { readOptions } from './options';
import { folderWith } from './testing/folder';

const POLICY = '{ "format": 1, "defaultTags": { "tags": { "crew": "Žaba" } } }';

test('paths count from the caller’s folder, and a UTF-16 policy is baked in as text', async () => {
  const cwd = folderWith({ 'p.json': Buffer.from(`\uFEFF${POLICY}`, 'utf16le') });
  const args = ['deb', '--policy', 'p.json', '--out', 'o', '--app-version', '2.0.0-rc.1', 'rpm'];
  expect(await readOptions(args, cwd)).toEqual({
    targets: ['deb', 'rpm'],
    policy: POLICY,
    out: path.join(cwd, 'o'),
    version: '2.0.0-rc.1',
    compress: true,
  });
});

test.each([
  [['--policy', 'typo.json'], /typo\.json has a fault, so nothing was built.*sever/],
  [['--policy', 'binary.json'], /binary\.json is not text/],
  [['--policy', 'absent.json'], /Could not read the policy .*absent\.json/],
  [['--policy', ''], /Could not read the policy/],
  [['--policy'], /--policy.*Usage/s],
  [['--polcy', 'x'], /--polcy.*Usage/s],
  [['--app-version', '1.2'], /“1\.2” is not a version/],
])('%j is refused', async (args, message) => {
  const cwd = folderWith({
    'typo.json': '{ "format": 1, "sever": {} }',
    'binary.json': Buffer.of(0x89, 0xc3, 0x28),
  });
  await expect(readOptions(args, cwd)).rejects.toThrow(message);
});
