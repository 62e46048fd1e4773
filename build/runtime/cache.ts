import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { renamePatiently } from '../../app/formats/files/rename';

export const DAY_MS = 24 * 60 * 60 * 1000;
const SCRATCH_PREFIX = '.partial-';

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Caches');
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  return XDG_CACHE_HOME || path.join(os.homedir(), '.cache');
}

export const cachePath = (name: string): string =>
  path.join(userCacheFolder(), 'cairn-runtime', name);

/** Infinite for a file that does not exist. */
export const ageOf = (file: string): Promise<number> =>
  stat(file).then(
    (stats) => Date.now() - stats.mtimeMs,
    () => Infinity,
  );

async function removeAbandoned(parent: string): Promise<void> {
  for (const name of await readdir(parent)) {
    const folder = path.join(parent, name);
    if (name.startsWith(SCRATCH_PREFIX) && (await ageOf(folder)) > DAY_MS)
      await rm(folder, { recursive: true, force: true });
  }
}

/**
 * Makes `folder` unless it exists. `make` works in a scratch folder and returns the part of it to
 * keep, which is renamed into place: the cache never holds half a runtime, and needs no lock.
 */
export async function fillOnce(
  folder: string,
  make: (scratch: string) => Promise<string>,
): Promise<void> {
  if (existsSync(folder)) return;
  const parent = path.dirname(folder);
  await mkdir(parent, { recursive: true });
  await removeAbandoned(parent);
  const scratch = await mkdtemp(path.join(parent, SCRATCH_PREFIX));
  try {
    await renamePatiently(await make(scratch), folder);
  } catch (error) {
    const anotherRunWon = existsSync(folder);
    if (!anotherRunWon) throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
