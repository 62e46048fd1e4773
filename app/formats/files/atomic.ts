import { randomUUID } from 'node:crypto';
import { open, realpath, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { renamePatiently } from './rename';
import { removerOf } from './scratch';

/**
 * Leaves either the old file or the whole new one, even after a power cut. A file that is
 * replaced keeps its permissions unless `mode` is given, and a link keeps pointing at it.
 */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array | AsyncIterable<string | Uint8Array>,
  { mode, signal }: { readonly mode?: number; readonly signal?: AbortSignal } = {},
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
  const remove = removerOf(temporary, signal);
  try {
    try {
      await writeFile(file, content, { signal });
      await file.sync();
    } finally {
      await file.close();
    }
    signal?.throwIfAborted();
    await renamePatiently(temporary, target);
  } finally {
    await remove().catch(() => undefined);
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
