import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { fillOnce } from './cache';

let cache;
beforeEach(async () => {
  cache = await mkdtemp(path.join(os.tmpdir(), 'cairn-cache-'));
});
afterEach(() => rm(cache, { recursive: true }));

const writing = (name) => async (scratch) => {
  await writeFile(path.join(scratch, name), '');
  return scratch;
};

test('a failed download leaves nothing behind', async () => {
  const failing = async (scratch) => {
    await writing('half')(scratch);
    throw new Error('cut off');
  };
  await expect(fillOnce(path.join(cache, 'runtime'), failing)).rejects.toThrow('cut off');
  expect(await readdir(cache)).toEqual([]);
});

test('runs at the same time all succeed, and one of them fills the cache', async () => {
  const folder = path.join(cache, 'runtime');
  await Promise.all(['a', 'b', 'c'].map((name) => fillOnce(folder, writing(name))));
  expect(await readdir(cache)).toEqual(['runtime']);
  expect(await readdir(folder)).toHaveLength(1);
});
