import { existsSync, type Stats } from 'node:fs';
import { copyFile, link, mkdir, open, readdir, rm, stat, utimes } from 'node:fs/promises';
import { dirname, join, win32 } from 'node:path';
import { syncFolder } from '../../formats/files/atomic';
import { renamePatiently } from '../../formats/files/rename';

/** Where Chromium keeps the session that caches online tiles. */
export const TILE_CACHE = join('Partitions', 'tiles');

/**
 * Where a profile keeps what is large and can be had again. That is the profile itself, but for the
 * default one on Windows, which may be copied to and from a server at every sign-in.
 */
export function localFolderOf(
  profile: string,
  { platform, env }: Pick<NodeJS.Process, 'platform' | 'env'> = process,
): string {
  const { APPDATA, LOCALAPPDATA } = env;
  if (platform !== 'win32' || !APPDATA || !LOCALAPPDATA) return profile;
  // By its place, so that naming the default profile with --profile finds the same files.
  const isDefault = win32.relative(win32.join(APPDATA, 'Cairn'), profile) === '';
  return isDefault ? win32.join(LOCALAPPDATA, 'Cairn') : profile;
}

/**
 * Gives `to` a whole copy of the file or folder `from`, or after a kill or a failure none. One that
 * is there already stands. Once this has resolved, `from` may be deleted.
 */
export async function copyOnce(from: string, to: string): Promise<void> {
  if (!existsSync(from) || existsSync(to)) return;
  const staging = `${to}.arriving`;
  await mkdir(dirname(to), { recursive: true, mode: 0o700 });
  await rm(staging, { recursive: true, force: true });
  try {
    await copyTree(from, staging);
    await renamePatiently(staging, to);
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  await syncFolder(dirname(to));
}

async function copyTree(from: string, to: string): Promise<void> {
  const found = await stat(from);
  // A link takes no time or space, but cannot reach from a network share to the disk.
  if (!found.isDirectory()) return link(from, to).catch(() => copyDurably(from, to, found));
  await mkdir(to);
  for (const name of await readdir(from)) await copyTree(join(from, name), join(to, name));
  await syncFolder(to);
}

async function copyDurably(from: string, to: string, { atime, mtime }: Stats): Promise<void> {
  await copyFile(from, to);
  await utimes(to, atime, mtime);
  const file = await open(to, 'r+');
  await file.sync().finally(() => file.close());
}
