import type { FileHandle } from 'node:fs/promises';
import { crc32 } from 'node:zlib';

/*
 * A journal is a signature line and then records:
 *   marker (4 bytes) | body length (6) | body | CRC-32 of all that (4)
 * A body is a list of UTF-8 texts, each behind its length (4). Numbers are big-endian.
 */
export const JOURNAL_FORMAT = 1;

/** These bytes never occur in UTF-8, so no text can pass for the start of a record. */
const MARKER = Buffer.from([0xff, 0xfe, 0xfd, 0xfc]);
const HEAD = 10;
const WORD = 4;
const CHUNK = 1024 * 1024;
const LARGE_TEXT = 64 * 1024;

/** It has a checksum too, so that a damaged digit is not taken for a newer format. */
export const signatureOf = (format: number): Buffer =>
  Buffer.from(`cairn-journal ${format} ${crc32(String(format)).toString(16)}\n`);

export async function readFormat(file: FileHandle): Promise<number | undefined> {
  const start = await readAt(file, 0, 64);
  const format = Number(/^cairn-journal (\d+) /.exec(start.toString('latin1'))?.[1]);
  return start.indexOf(signatureOf(format)) === 0 ? format : undefined;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(WORD);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** A text, or its bytes in UTF-8. */
export type Text = string | Buffer;

/** A small record is one chunk; a large one is never copied whole. */
export function* encodeRecord(texts: readonly Text[]): Generator<Buffer> {
  const head = Buffer.alloc(HEAD);
  MARKER.copy(head);
  const length = texts.reduce((sum, text) => sum + WORD + Buffer.byteLength(text), 0);
  head.writeUIntBE(length, MARKER.length, HEAD - MARKER.length);
  let checksum = crc32(head);
  let held: Buffer[] = [head];
  for (const text of texts) {
    const bytes = typeof text === 'string' ? Buffer.from(text) : text;
    const size = word(bytes.length);
    checksum = crc32(size, checksum);
    // zlib takes an empty buffer for a request to start again.
    if (bytes.length > 0) checksum = crc32(bytes, checksum);
    if (bytes.length < LARGE_TEXT) held.push(size, bytes);
    else {
      yield* [Buffer.concat([...held, size]), bytes];
      held = [];
    }
  }
  yield Buffer.concat([...held, word(checksum)]);
}

/** Shorter than asked only at the end of the file. */
export async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const { bytesRead } = await file.read(bytes, filled, length - filled, position + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return bytes.subarray(0, filled);
}

export async function* readSpan(file: FileHandle, { start, end }: Span): AsyncGenerator<Buffer> {
  for (let at = start; at < end; at += CHUNK) {
    yield await readAt(file, at, Math.min(CHUNK, end - at));
  }
}

/** `torn` is a record that the file ends in the middle of. */
export async function checkRecord(
  file: FileHandle,
  start: number,
  size: number,
): Promise<Span | 'torn' | 'damaged'> {
  const head = await readAt(file, start, HEAD);
  if (head.length < HEAD) return 'torn';
  if (head.indexOf(MARKER) !== 0) return 'damaged';
  const bodyEnd = start + HEAD + head.readUIntBE(MARKER.length, HEAD - MARKER.length);
  if (bodyEnd + WORD > size) return (await endsWhole(file, start, size)) ? 'damaged' : 'torn';
  let checksum = 0;
  for await (const chunk of readSpan(file, { start, end: bodyEnd })) {
    checksum = crc32(chunk, checksum);
  }
  const sound = word(checksum).equals(await readAt(file, bodyEnd, WORD));
  return sound ? { start, end: bodyEnd + WORD } : 'damaged';
}

/** Tells a last record whose length field was damaged from one that was never finished. */
async function endsWhole(file: FileHandle, start: number, size: number): Promise<boolean> {
  const body = { start: start + HEAD, end: size - WORD };
  if (body.end < body.start) return false;
  const head = Buffer.concat([MARKER], HEAD);
  head.writeUIntBE(body.end - body.start, MARKER.length, HEAD - MARKER.length);
  let checksum = crc32(head);
  for await (const chunk of readSpan(file, body)) checksum = crc32(chunk, checksum);
  return word(checksum).equals(await readAt(file, body.end, WORD));
}

/** Where the next record may start, or `size`. */
export async function findMarker(file: FileHandle, from: number, size: number): Promise<number> {
  for (let at = from; at < size; at += CHUNK) {
    const length = Math.min(CHUNK + MARKER.length - 1, size - at);
    const found = (await readAt(file, at, length)).indexOf(MARKER);
    if (found >= 0) return at + found;
  }
  return size;
}

/** The first `limit` texts of a record that `checkRecord` passed. */
export async function readTexts(file: FileHandle, span: Span, limit: number): Promise<string[]> {
  const texts: string[] = [];
  for (let at = span.start + HEAD; at < span.end - WORD && texts.length < limit;) {
    const length = (await readAt(file, at, WORD)).readUInt32BE();
    texts.push((await readAt(file, at + WORD, length)).toString());
    at += WORD + length;
  }
  return texts;
}
