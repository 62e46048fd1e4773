import { randomBytes } from 'node:crypto';
import { crc32, deflateSync } from 'node:zlib';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const [WIDTH, HEIGHT] = [4, 3];
const CHUNK_FRAME = 12;

function chunk(type: string, data: Buffer): Buffer {
  const framed = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  framed.writeUInt32BE(data.length);
  framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4);
  return framed;
}

/** All of an RGB picture but its end. Each row starts with its filter's byte. */
function pngStart(width: number, height: number, rows: Buffer): Buffer {
  const header = Buffer.of(0, 0, 0, width, 0, 0, 0, height, 8, 2, 0, 0, 0);
  return Buffer.concat([SIGNATURE, chunk('IHDR', header), chunk('IDAT', deflateSync(rows))]);
}

const PNG_END = chunk('IEND', Buffer.alloc(0));

export const onePixelPng = (colour: readonly number[]): Buffer =>
  Buffer.concat([pngStart(1, 1, Buffer.of(0, ...colour)), PNG_END]);

/** A valid PNG of exactly this many bytes, 200 or more, and unlike any other. */
export function makePhoto(bytes: number): Buffer {
  const rows = Array.from({ length: HEIGHT }, () => [Buffer.of(0), randomBytes(WIDTH * 3)]);
  const start = pngStart(WIDTH, HEIGHT, Buffer.concat(rows.flat()));
  // A private chunk, which decoders skip. It is noise, so that nothing on the way can compress it.
  const padding = chunk('paDd', randomBytes(bytes - start.length - 2 * CHUNK_FRAME));
  return Buffer.concat([start, padding, PNG_END]);
}
