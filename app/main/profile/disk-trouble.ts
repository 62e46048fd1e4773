import { randomUUID } from 'node:crypto';
import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, PlainError } from '../failure';
import { freeDiskBytes } from './free-disk';

const NEARLY_FULL_BYTES = 32 * 1024 * 1024;

export const isNearlyFull = async (folder: string): Promise<boolean> =>
  (await freeDiskBytes(folder)) < NEARLY_FULL_BYTES;

/** Such as `C:\`, `/home` or `/Volumes/Stick`. */
async function driveOf(folder: string): Promise<string> {
  let path = await realpath(folder);
  const { dev } = await stat(path);
  while (dirname(path) !== path && (await stat(dirname(path))).dev === dev) path = dirname(path);
  return path === '/' ? 'the system’s drive' : path;
}

const probeIn = (folder: string): string => join(folder, `.cairn-${randomUUID()}.tmp`);

/** The error code with which the folder refuses a new, empty file. */
function refusalOf(
  folder: string,
  make = (path: string): void => writeFileSync(path, ''),
): unknown {
  const probe = probeIn(folder);
  try {
    make(probe);
    rmSync(probe);
    return undefined;
  } catch (error) {
    return codeOf(error);
  }
}

const CAUSES = new Map<unknown, string>(
  Object.entries({
    EROFS: 'The profile is on a read-only drive. Make the drive writable',
    EACCES: 'You may not write to the profile’s folder. Change its permissions',
    EPERM: 'You may not write to the profile’s folder. Change its permissions',
    ENOSPC: 'The disk is full. Free some space',
    EDQUOT: 'The disk is full, or your share of it is. Free some space',
  }),
);

/** Why writes to the profile may be failing, since IndexedDB does not say. Null if nothing shows. */
export async function findDiskTrouble(folder: string): Promise<string | null> {
  const code = refusalOf(folder);
  if (code !== 'EROFS' && (await isNearlyFull(folder)))
    return `The disk is full. Free some space on ${await driveOf(folder)}.`;
  const cause = CAUSES.get(code);
  return cause ? `${cause}.` : null;
}

/**
 * Chromium answers "another Cairn is running" whenever it cannot make its lock, which outside
 * Windows is a symbolic link. So this looks first, and throws the real cause.
 */
export function checkWritable(folder: string): void {
  const refuse = (cause: string): never => {
    throw new PlainError(`${cause}, or choose another profile with --profile.\n\n${folder}`);
  };
  const cause = CAUSES.get(refusalOf(folder));
  if (cause) refuse(cause);
  if (process.platform === 'linux' && refusalOf(folder, (path) => symlinkSync('.', path)))
    refuse('The profile’s drive cannot hold links, as FAT cannot. Move the profile to another');
}
