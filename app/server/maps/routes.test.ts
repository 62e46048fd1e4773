import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serveTeam } from '../http/testing/serve';
import { temporaryFolder } from '../testing/fixtures';

const CONTENT = '0123456789'.repeat(500);

test('members get the folder’s maps, whole or in part, and nothing else', async () => {
  const root = temporaryFolder();
  const mapsDir = join(root, 'maps');
  const { call, vi } = await serveTeam({ mapsDir, publicRead: true });
  const json = async (path) => JSON.parse((await call(`GET ${path}`)).text);
  expect(await json('/maps')).toEqual({ maps: [] });

  mkdirSync(join(mapsDir, 'folder.pmtiles'), { recursive: true });
  for (const name of ['a.pmtiles', '.half.pmtiles', 'notes.txt', '../outside.pmtiles'])
    writeFileSync(join(mapsDir, name), CONTENT);
  const { maps } = await json('/maps');
  expect(maps).toEqual([{ name: 'a.pmtiles', bytes: 5000, version: expect.any(String) }]);
  for (const name of ['.half.pmtiles', 'notes.txt', '..%2Foutside.pmtiles', 'folder.pmtiles'])
    expect((await call(`GET /maps/${name}`)).status, name).toBe(404);
  for (const path of ['/maps', '/maps/a.pmtiles', '/maps/a.pmtiles/checksum'])
    expect((await call(`GET ${path}`, {}, { token: null })).status, path).toBe(401);

  const get = async (headers) => {
    const reply = await call('GET /maps/a.pmtiles', {}, { token: vi, headers });
    expect(reply.headers['content-encoding']).toBeUndefined();
    return [reply.status, reply.headers['content-range'], reply.text];
  };
  const current = { 'if-range': `"${maps[0].version}"` };
  expect(await get({})).toEqual([200, undefined, CONTENT]);
  expect(await get({ range: 'bytes=2-4' })).toEqual([206, 'bytes 2-4/5000', '234']);
  expect(await get({ range: 'bytes=4998-', ...current })).toEqual([
    206,
    'bytes 4998-4999/5000',
    '89',
  ]);
  expect(await get({ range: 'bytes=-1' })).toEqual([206, 'bytes 4999-4999/5000', '9']);
  expect(await get({ range: 'bytes=5000-' })).toEqual([416, 'bytes */5000', '']);
  expect(await get({ range: 'bytes=2-', 'if-range': '"old"' })).toEqual([200, undefined, CONTENT]);
  expect((await call('HEAD /maps/a.pmtiles')).headers['content-length']).toBe('5000');

  for (const content of [CONTENT, 'a new edition']) {
    writeFileSync(join(mapsDir, 'a.pmtiles'), content);
    const { sha256 } = await json('/maps/a.pmtiles/checksum');
    expect(sha256).toBe(createHash('sha256').update(content).digest('hex'));
  }
});
