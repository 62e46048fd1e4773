import { randomUUID } from 'node:crypto';
import { open, realpath, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { renamePatiently } from './rename';

/**
 * Leaves either the old file or the whole new one, even after a power cut. A file that is
 * replaced keeps its permissions unless `mode` is given, and a link keeps pointing at it.
 */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array | AsyncIterable<string | Uint8Array>,
  { mode }: { readonly mode?: number } = {},
): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile()) {
    // Renaming would put a plain file in the place of a device or a pipe.
    const code = existing.isDirectory() ? 'EISDIR' : 'EFTYPE';
    throw Object.assign(new Error('Only an ordinary file can be replaced'), { code });
  }
  const temporary = join(dirname(target), `.cairn-${randomUUID()}.tmp`);
  const file = await open(temporary, 'wx', mode ?? existing?.mode);
  try {
    try {
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await renamePatiently(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw error;
  }
  await syncFolder(dirname(target));
}

/** Windows, and some network and removable drives, have no way to flush a folder. */
const CANNOT_SYNC = new Set(['EACCES', 'EINVAL', 'EISDIR', 'ENOTSUP', 'EPERM']);

export async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path, 'r');
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    if (!CANNOT_SYNC.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}
