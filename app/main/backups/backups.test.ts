import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ROOT } from '../../../build/paths';
import { PhotoFolder } from '../../formats/photos/folder';
import { picture } from '../../shared/photos/testing/picture';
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
  const photos = new PhotoFolder(scratchFolder());
  const backups = new Backups(shelf, photos);
  const write = async (path, entries, manifest = {}) => {
    backups.begin(path, { ...MANIFEST, ...manifest });
    for (const entry of entries) await backups.write(entry);
    await backups.end(true);
  };
  const keep = async (reason, manifest) => write(await shelf.nextPath(reason), [], manifest);
  const numbers = async () => (await shelf.list()).map(({ number }) => number);
  return { folder, file: join(folder, 'file'), shelf, photos, backups, write, keep, numbers };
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
    expect(await checkArchive(file)).toEqual({
      manifest: MANIFEST,
      entries: entries.length,
      photos: 0,
    });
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
  ['cairn-backup 4\nanything', 'newer Cairn'],
])('%j is refused as %s', async (text, words) => {
  const { file } = setUp();
  writeFileSync(file, text);
  await expect(checkArchive(file)).rejects.toThrow(words);
});

test('a backup has a format that 0.2.0 refuses, since that would mix up the teams’ work', async () => {
  const { file, write } = setUp();
  await write(file, [PHOTO]);
  const [, format] = /^cairn-backup (\d+)\n/.exec(readFileSync(file, 'latin1'));
  expect(Number(format)).toBeGreaterThan(2);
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

const naming = (name, value) => ({ name, data: Buffer.from(JSON.stringify(value)) });

test('a file holds the photos that its notes and changes name, and a restore stores them', async () => {
  const [here, there] = [setUp(), setUp()];
  const [onNote, inChange, absent, unnamed] = [1, 2, 3, 4].map(() => picture(500));
  for (const { bytes } of [onNote, inChange, unnamed]) await here.photos.add(bytes);
  here.backups.begin(here.file, MANIFEST);
  await here.backups.write(naming('parts/0', [{ set: [inChange.adding] }]));
  await here.backups.write(naming('pages/0', { photos: [onNote.photo, absent.photo] }));
  for (const done of [1, 2]) expect(await here.backups.packPhoto()).toMatchObject({ done });
  expect(await here.backups.packPhoto()).toEqual({ done: 3, total: 3, leftOut: 1 });
  await here.backups.end(true);

  expect(await there.backups.check(here.file, 'file')).toMatchObject({ photos: 2 });
  await there.backups.rewind();
  while (await there.backups.read());
  const read = [onNote, inChange, unnamed].map(({ hash }) => there.photos.read(hash));
  expect(await Promise.all(read)).toEqual([onNote.bytes, inChange.bytes, undefined]);
});

test('a kept backup only lists its photos, and holds on to them until it is rotated away', async () => {
  const { folder, shelf, photos, write, keep } = setUp();
  const { bytes, hash, photo } = picture(100_000);
  await photos.add(bytes);
  await write(await shelf.nextPath('automatic'), [naming('pages/0', { photos: [photo] })]);
  expect((await shelf.list())[0].bytes).toBeLessThan(1000);
  for (let later = 0; later < 5; later++) {
    expect([...(await shelf.photos())]).toEqual([hash]);
    await keep('automatic');
  }
  expect([...(await shelf.photos())]).toEqual([]);
  writeFileSync(join(folder, '9-automatic.cairnbackup'), 'cairn-backup 4\n');
  await expect(shelf.photos()).rejects.toThrow('newer Cairn');
});

test.each(['0.1.0', '0.2.0'])(
  'a server’s backup from %s is named, and left alone',
  async (release) => {
    const { file, backups, write } = setUp();
    const stored = (name) => readFileSync(join(ROOT, 'e2e/releases', release, name));
    writeFileSync(file, stored('server.backup'));
    await expect(checkArchive(file)).rejects.toThrow(/server’s backup.*cairn restore/);
    await expect(write(file, [PHOTO])).rejects.toThrow('would replace a server’s backup');
    await backups.abandon();
    expect(readFileSync(file)).toEqual(stored('server.backup'));

    writeFileSync(file, stored('desktop.cairnbackup'));
    await write(file, [PHOTO]);
    expect((await checkArchive(file)).manifest).toEqual(MANIFEST);
  },
);
