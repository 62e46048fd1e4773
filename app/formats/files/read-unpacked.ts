import { open, stat } from 'node:fs/promises';
import { FormatError } from '../error';
import { fileBytes } from './source';
import { unpack } from './unpack';

const SIGNATURE_BYTES = 10;

/** A file's bytes, unpacked if it is gzip or bzip2, for readers of anything but notes. */
export async function* readUnpacked(path: string): AsyncGenerator<Buffer> {
  const info = await stat(path);
  // Opening a pipe would wait for ever.
  if (!info.isFile())
    throw new FormatError('That is a folder, a device or a pipe. Choose an ordinary file.');
  if (info.size === 0) throw new FormatError('The file is empty. Copy or record it again.');
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(SIGNATURE_BYTES), 0, SIGNATURE_BYTES, 0);
    yield* unpack((await fileBytes(file, path, {})).bytes(), buffer);
  } finally {
    await file.close();
  }
}

/** Its first 64 KiB. */
export async function readStart(path: string): Promise<Buffer> {
  for await (const chunk of readUnpacked(path)) return chunk;
  return Buffer.alloc(0);
}
