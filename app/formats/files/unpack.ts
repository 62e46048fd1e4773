import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { bunzip } from './bunzip';
import { checkUnpacked, damagedArchive } from './limits';

type Chunks = AsyncIterable<Buffer>;

export const CHUNK_BYTES = 64 * 1024;

/** With the start of a block or of the trailer, since a text could begin with “BZh9”. */
const BZIP2 = /^425a683[1-9](314159265359|177245385090)/;

async function* gunzip(chunks: Chunks): AsyncGenerator<Buffer> {
  const input = Readable.from(chunks, { highWaterMark: 1 });
  try {
    // A failure on either side reaches the loop that reads the result.
    yield* pipeline(input, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) as Chunks;
  } catch (error) {
    const { code } = error as { code?: unknown };
    throw String(code).startsWith('Z_') ? damagedArchive('gzip') : error;
  }
}

/** Passes on any other bytes as they are. The first chunk has `CHUNK_BYTES`, if there are as many. */
export async function* unpack(chunks: Chunks, start: Buffer): AsyncGenerator<Buffer> {
  const signature = start.toString('hex', 0, 10);
  const inflate = signature.startsWith('1f8b') ? gunzip : BZIP2.test(signature) && bunzip;
  if (!inflate) {
    yield* withFullStart(chunks);
    return;
  }
  let [packed, unpacked] = [0, 0];
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      packed += chunk.length;
      yield chunk;
    }
  }
  for await (const chunk of withFullStart(inflate(counted()))) {
    checkUnpacked((unpacked += chunk.length), packed);
    yield chunk;
  }
}

async function* withFullStart(chunks: Chunks): AsyncGenerator<Buffer> {
  let start: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (!start) yield chunk;
    else if ((start = Buffer.concat([start, chunk])).length >= CHUNK_BYTES) {
      yield start.subarray(0, CHUNK_BYTES);
      if (start.length > CHUNK_BYTES) yield start.subarray(CHUNK_BYTES);
      start = undefined;
    }
  }
  if (start?.length) yield start;
}
