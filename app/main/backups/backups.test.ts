import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PlainError } from '../failure';
import { scratchFolder } from '../testing/folder';
import { checkArchive, readArchive } from './archive';
import { Backups } from './backups';
import { Shelf } from './shelf';

const MANIFEST = {
  madeAt: 0,
  storeFormat: 1,
  notes: 100,
  unsent: 0,
  drafts: 0,
  team: null,
  fingerprint: '',
};
const PHOTO = { name: 'photos/žaba.jpg', data: Uint8Array.of(0xff, 0xd8, 0, 1) };

function setUp() {
  const folder = scratchFolder();
  const shelf = new Shelf(folder);
  const backups = new Backups(shelf);
  const write = async (path, entries, manifest = {}) => {
    backups.begin(path, { ...MANIFEST, ...manifest });
    for (const entry of entries) await backups.write(entry);
    await backups.end(true);
  };
  const keep = async (reason, manifest) => write(await shelf.nextPath(reason), [], manifest);
  const numbers = async () => (await shelf.list()).map(({ number }) => number);
  return { folder, file: join(folder, 'file'), backups, write, keep, numbers };
}

test('named binary entries come back as they were', async () => {
  const { file, write } = setUp();
  const entry = fc.record({
    name: fc.string({ minLength: 1, unit: 'grapheme' }),
    data: fc.uint8Array(),
  });
  const property = fc.asyncProperty(fc.array(entry), async (entries) => {
    await write(file, entries);
    const read = [];
    for await (const found of readArchive(file)) read.push(found);
    expect(read.slice(1)).toEqual(entries);
    expect(await checkArchive(file)).toEqual({ manifest: MANIFEST, entries: entries.length });
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test('a cut or a changed byte anywhere is refused in plain words', async () => {
  const { file, write } = setUp();
  await write(file, [PHOTO]);
  const whole = readFileSync(file);
  for (const at of whole.keys())
    for (const bad of [whole.subarray(0, at), whole.with(at, whole[at] ^ 1)]) {
      writeFileSync(file, bad);
      await expect(checkArchive(file)).rejects.toBeInstanceOf(PlainError);
    }
  writeFileSync(file, Buffer.concat([whole, Buffer.of(0)]));
  await expect(checkArchive(file)).rejects.toThrow('damaged');
});

test.each([
  ['', 'not a Cairn backup'],
  ['<osm-notes/>', 'not a Cairn backup'],
  ['cairn-backup 1\n', 'incomplete'],
  ['cairn-backup 2\nanything', 'newer Cairn'],
])('%j is refused as %s', async (text, words) => {
  const { file } = setUp();
  writeFileSync(file, text);
  await expect(checkArchive(file)).rejects.toThrow(words);
});

test('an abandoned backup leaves the earlier file as it was', async () => {
  const { folder, file, backups, write } = setUp();
  await write(file, [PHOTO]);
  backups.begin(file, { ...MANIFEST, notes: 1 });
  await backups.write(PHOTO);
  await backups.abandon();
  expect((await checkArchive(file)).manifest.notes).toBe(100);
  expect(readdirSync(folder)).toEqual(['file']);
});

test('the last five automatic backups stay, though the clock runs backwards', async () => {
  const { folder, keep, numbers } = setUp();
  const leftover = join(folder, '.cairn-killed.tmp');
  writeFileSync(leftover, '');
  for (let day = 7; day > 0; day--) await keep('automatic', { madeAt: day });
  expect(await numbers()).toEqual([7, 6, 5, 4, 3]);
  expect(existsSync(leftover)).toBe(false);
});

test('a nearly empty store pushes out no fuller backup until it has refilled', async () => {
  const { keep, numbers } = setUp();
  for (const notes of [100, 100, 1, 1, 1, 2, 2, 2, 2]) await keep('automatic', { notes });
  expect(await numbers()).toEqual([9, 8, 7, 6, 5, 2, 1]);
  await keep('automatic', { notes: 100 });
  expect(await numbers()).toEqual([10, 9, 8, 7, 6]);
});

test('unsent work that a restore replaced is never rotated away', async () => {
  const { keep, numbers } = setUp();
  for (const unsent of [1, 0, 0, 0, 0]) await keep('before-restore', { unsent });
  expect(await numbers()).toEqual([5, 4, 3, 1]);
});
