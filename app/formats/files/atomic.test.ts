import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { fileWith, newFolder } from '../testing/files';
import { writeAtomically } from './atomic';
import { describeFileError } from './errors';

test('a failed write leaves the old file and nothing else', async () => {
  const path = fileWith('old');
  async function* failing() {
    yield await Promise.resolve('new');
    throw new Error('stopped');
  }
  await expect(writeAtomically(path, failing())).rejects.toThrow('stopped');
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(readdirSync(dirname(path))).toEqual(['input']);
});

test.skipIf(process.platform === 'win32')('a replaced file keeps its mode and links', async () => {
  const [path, link] = [join(newFolder(), 'secret'), join(newFolder(), 'link')];
  await writeAtomically(path, 'one', { mode: 0o600 });
  symlinkSync(path, link);
  await writeAtomically(link, Buffer.from('two'));
  expect(readFileSync(path, 'utf8')).toBe('two');
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
});

test('failures are described without their paths', async () => {
  const describe = (path: string) => writeAtomically(path, '').catch(describeFileError);
  expect(await describe(newFolder())).toBe('That is a folder. Choose a file.');
  expect(await describe(join(newFolder(), 'no', 'file'))).toMatch(/^[^/]* does not exist[^/]*$/);
  const odd = Object.assign(new Error("EXDEV: rename '/a'"), { code: 'EXDEV', syscall: 'rename' });
  expect(describeFileError(odd)).toMatch(/^[^/]*EXDEV[^/]*$/);
});
