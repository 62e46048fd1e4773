import type { FileHandle } from 'node:fs/promises';
import type { ImportOptions } from '../../shared/exchange/options';
import type { Source } from '../format';
import type { Intake } from '../records/intake';
import { decodeRoughly, decodeText } from '../text/decode';
import { checkSize, type Watch } from './limits';
import { CHUNK_BYTES, unpack } from './unpack';

/** A file on disk, or one in a zip archive. */
export type Bytes = Pick<Source, 'name' | 'bytes' | 'previewBytes'>;

export async function fileBytes(file: FileHandle, name: string, watch: Watch): Promise<Bytes> {
  const { size } = await file.stat();
  checkSize(size);
  const readAt = (position: number): Promise<Buffer> => {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    const chunk = file
      .read(buffer, 0, CHUNK_BYTES, position)
      .then(({ bytesRead }) => buffer.subarray(0, bytesRead));
    // A chunk that was read ahead may never be asked for.
    chunk.catch(() => undefined);
    return chunk;
  };
  async function* read(onProgress?: Watch['onProgress']): AsyncGenerator<Buffer> {
    for (let position = 0, next = readAt(0); ;) {
      const chunk = await next;
      if (chunk.length === 0) return;
      next = readAt((position += chunk.length));
      yield chunk;
      onProgress?.(Math.min(1, position / size));
    }
  }
  return { name, bytes: () => read(watch.onProgress), previewBytes: () => read() };
}

export async function openSource(
  file: Bytes,
  intake: Intake,
  options: ImportOptions & Watch,
): Promise<Source> {
  const packedStart = await firstOf(file.previewBytes());
  async function* unpacked(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of unpack(chunks, packedStart)) {
      options.signal?.throwIfAborted();
      yield chunk;
    }
  }
  const bytes = (): AsyncIterable<Buffer> => unpacked(file.bytes());
  const previewBytes = (): AsyncIterable<Buffer> => unpacked(file.previewBytes());
  const start = await firstOf(previewBytes());
  const { encoding } = options;
  return {
    name: file.name,
    options,
    start,
    head: decodeRoughly(start).trimStart(),
    bytes,
    previewBytes,
    text: () => decodeText(bytes(), encoding, (where, reason) => intake.repair(where, reason)),
    preview: () => decodeText(previewBytes(), encoding),
  };
}

async function firstOf(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  for await (const chunk of chunks) return chunk;
  return Buffer.alloc(0);
}
