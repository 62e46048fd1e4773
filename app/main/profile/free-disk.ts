import { statfs } from 'node:fs/promises';

/** How many more bytes this user may write to the disk that holds `folder`. */
export async function freeDiskBytes(folder: string): Promise<number> {
  const { bavail, bsize } = await statfs(folder);
  return bavail * bsize;
}
