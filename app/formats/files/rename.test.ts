import { readdirSync, readFileSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { dirname } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { fileWith, readFile } from '../testing/files';
import { writeAtomically } from './atomic';
import { describeFileError } from './errors';
import { renamePatientlySync } from './rename';

/*
 * Windows, as libuv reports it: renaming onto a file that is open or protected gives EPERM. Opening
 * one gives EBUSY if its holder shares nothing, and EPERM if it is protected.
 */
const windows = vi.hoisted(() => ({
  path: '',
  refusals: 0,
  opening: undefined,
  fault: (code, syscall) => Object.assign(new Error(code), { code, syscall }),
  refuse(to) {
    if (to === this.path && this.refusals-- > 0) throw this.fault('EPERM', 'rename');
  },
}));
vi.mock('node:timers/promises', async (real) => ({
  ...(await real()),
  setTimeout: async () => undefined,
}));
vi.mock('node:fs', async (real) => {
  const fs = await real();
  return { ...fs, renameSync: (from, to) => (windows.refuse(to), fs.renameSync(from, to)) };
});
vi.mock('node:fs/promises', async (real) => {
  const fs = await real();
  return {
    ...fs,
    rename: async (from, to) => (windows.refuse(to), fs.rename(from, to)),
    async open(path, ...rest) {
      if (path === windows.path && windows.opening) throw windows.fault(windows.opening, 'open');
      return fs.open(path, ...rest);
    },
  };
});

const platform = Object.getOwnPropertyDescriptor(process, 'platform');
const pretend = (value) => Object.defineProperty(process, 'platform', { value });
beforeEach(() => void pretend('win32'));
afterEach(() => void Object.defineProperty(process, 'platform', platform));

async function heldFile(refusals, opening) {
  const path = await realpath(fileWith('old'));
  Object.assign(windows, { path, refusals, opening });
  return path;
}

test('a virus scanner’s hold on a file is waited out', async () => {
  const path = await heldFile(8);
  await writeAtomically(path, 'new');
  expect(readFileSync(path, 'utf8')).toBe('new');
  windows.refusals = 2;
  renamePatientlySync(fileWith('newer'), path);
  expect(readFileSync(path, 'utf8')).toBe('newer');
});

test.each([
  ['open in Excel', 'EBUSY', /such as Excel\. Close it/],
  ['open in a program that lets others write', undefined, /another program/],
  ['read-only', 'EPERM', /^Permission was denied/],
])('a file that is %s stays as it was, with fitting advice', async (_, opening, advice) => {
  const path = await heldFile(Infinity, opening);
  expect(await writeAtomically(path, 'new').catch(describeFileError)).toMatch(advice);
  expect([readFileSync(path, 'utf8'), readdirSync(dirname(path))]).toEqual(['old', ['input']]);
});

test('reading a file that Excel has locked gives the same advice', async () => {
  const path = await heldFile(0, 'EBUSY');
  expect(await readFile(path).catch(describeFileError)).toMatch(/such as Excel\. Close it/);
});

test('on other systems a refusal is final', async () => {
  pretend('linux');
  await expect(writeAtomically(await heldFile(1), 'new')).rejects.toMatchObject({ code: 'EPERM' });
});
