import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { PhotoFolder } from '../../formats/photos/folder';
import { serveTeam } from '../../server/http/testing/serve';
import { storePhoto } from '../../server/photos/storage';
import { change, creation } from '../../server/testing/fixtures';
import { picture } from '../../shared/photos/testing/picture';
import { scratchFolder } from '../testing/folder';
import { PhotoFiles } from './files';
import { Offloader } from './offloader';
import { PhotoTransfer } from './transfer';

/** A profile as 0.2.0 left it: one photo is on the server, one only named there, one not even that. */
async function setUp() {
  const site = await serveTeam();
  const [sent, unsent, unknown] = [picture(), picture(), picture()];
  await site.push([sent, unsent].map(({ photo }, n) => change([creation(n, { photos: [photo] })])));
  await site.database.write((db) => storePhoto(db, sent.bytes));
  const roaming = new PhotoFolder(scratchFolder());
  for (const { bytes } of [sent, unsent, unknown]) await roaming.add(bytes);
  writeFileSync(`${roaming.pathOf(sent.hash)}.thumb`, sent.bytes);
  const ask = (path, init = {}) =>
    fetch(site.url + path, {
      ...init,
      headers: { ...init.headers, authorization: `Bearer ${site.ana}` },
    });
  function computer({ local = scratchFolder(), link = ask } = {}) {
    const folder = new PhotoFolder(roaming.path, join(local, 'photos'));
    const files = new PhotoFiles(folder, async () => new Set());
    const [offloader, transfer] = [new Offloader(folder, link), new PhotoTransfer(folder, link)];
    return { local, folder, files, offloader, transfer };
  }
  const roams = async () => {
    const paths = [];
    for await (const path of roaming.files()) paths.push(path);
    return paths.sort();
  };
  const pathsOf = (...photos) => photos.map(({ hash }) => roaming.pathOf(hash)).sort();
  return { sent, unsent, unknown, computer, roams, pathsOf };
}

test('only photos that the server has leave the profile, so a second computer lacks none', async () => {
  const { sent, unsent, unknown, computer, roams, pathsOf } = await setUp();
  const hashes = [sent.hash, unsent.hash, unknown.hash];
  const first = computer();
  await first.offloader.offloadAll();
  expect(await roams()).toEqual(pathsOf(unsent, unknown));
  expect(await first.files.find(hashes)).toEqual(hashes);
  expect((await first.files.list()).sort()).toEqual(hashes.toSorted());
  expect(await first.folder.read(sent.hash)).toEqual(sent.bytes);

  const second = computer();
  expect(await second.files.find(hashes)).toEqual([unsent.hash, unknown.hash]);
  await second.files.keepThumbnail(unknown.hash, unknown.bytes);
  await second.transfer.receive({ hash: sent.hash, length: 10_000 });
  await second.transfer.send({ hash: unsent.hash, offset: 0, length: 10_000 });
  await second.offloader.offloadAll();
  expect(await second.files.find(hashes)).toEqual(hashes);
  expect(await roams()).toEqual(pathsOf(unknown));

  expect(await second.files.erase(hashes, true)).toEqual(hashes);
  expect(await second.files.list()).toEqual([]);
});

test('a portal’s answer, or a disk that takes nothing, moves nothing', async () => {
  const { computer, roams } = await setUp();
  const before = await roams();
  await computer({ link: async () => new Response('Sign in') }).offloader.offloadAll();
  const { folder, offloader } = computer();
  const add = vi.spyOn(folder.copies, 'add').mockRejectedValue(new Error('ENOSPC'));
  vi.spyOn(console, 'error').mockImplementationOnce(() => undefined);
  await offloader.offloadAll();
  expect([add.mock.calls.length, await roams()]).toEqual([1, before]);
});

test.each(['the copy', 'the original'])(
  'a move that a kill cut short ends, though %s has rotted',
  async (which) => {
    const { sent, computer } = await setUp();
    const { folder, offloader } = computer();
    await folder.copies.add(sent.bytes);
    writeFileSync((which === 'the copy' ? folder.copies : folder).pathOf(sent.hash), 'rot');
    await offloader.offloadAll();
    expect(await folder.copies.read(sent.hash)).toEqual(sent.bytes);
    expect(existsSync(folder.pathOf(sent.hash))).toBe(false);
  },
);
