import { expect, test } from 'vitest';
import { libraryPackages, parseOsRelease } from './system';

test.each([
  ['VERSION_ID="12"\nID=debian\n', 'libasound2'],
  ['VERSION_ID="13"\nID=debian\n', 'libasound2t64'],
  ['ID=debian\n', 'libasound2t64'],
  ['VERSION_ID="22.04"\nID=ubuntu\nID_LIKE=debian\n', 'libasound2'],
  ['VERSION_ID="24.04"\nID=ubuntu\nID_LIKE=debian\n', 'libasound2t64'],
])('%j needs %s', (osRelease, name) => {
  expect(libraryPackages(parseOsRelease(osRelease))).toContain(name);
});
