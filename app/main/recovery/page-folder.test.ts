import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../testing/folder';
import { PageFolder } from './page-folder';

async function filled() {
  const folder = join(scratchFolder(), 'cairn');
  await new PageFolder(folder).write([
    ['l/1', '"čebela"'],
    ['../l/2', '2'],
  ]);
  const pages = readdirSync(folder).filter((name) => name.endsWith('.gz'));
  return { folder, files: pages.map((name) => join(folder, name)) };
}

test('pages are kept, replaced and removed, and a file that no write finished is cleared', async () => {
  const { folder } = await filled();
  await new PageFolder(folder).write([
    ['../l/2', null],
    ['l/3', '3'],
  ]);
  writeFileSync(join(folder, 'unfinished.json.gz'), '');
  const pages = new PageFolder(folder);
  expect(await pages.list()).toEqual(['l/1', 'l/3']);
  expect(await pages.read('l/1')).toBe('"čebela"');
  expect(readdirSync(folder)).toHaveLength(3);
});

test('a missing page empties the copy, which would otherwise pass for whole', async () => {
  const { folder, files } = await filled();
  rmSync(files[0]);
  expect(await new PageFolder(folder).list()).toEqual([]);
});

test.each([
  ['flipped', (bytes) => bytes.map((byte, at) => (at === 11 ? byte ^ 1 : byte))],
  ['cut', (bytes) => bytes.subarray(0, -3)],
  ['empty', () => ''],
])('so does a %s one', async (_, harm) => {
  vi.spyOn(console, 'error').mockImplementationOnce(() => undefined);
  const { folder, files } = await filled();
  for (const file of files) writeFileSync(file, harm(readFileSync(file)));
  expect(await new PageFolder(folder).read('l/1')).toBeNull();
  expect(await new PageFolder(folder).list()).toEqual([]);
});

test('a newer copy is refused and left as it is', async () => {
  const { folder } = await filled();
  writeFileSync(join(folder, 'index.json'), '{"format":2}');
  await expect(new PageFolder(folder).write([['l/1', null]])).rejects.toThrow('newer Cairn');
  expect(readdirSync(folder)).toHaveLength(3);
});
