import { createHash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import { backupKindOf, WHERE_TO_RESTORE } from '../../formats/files/backup-kind';

/*
 * A backup file is the line “cairn-backup 1”, then entries, then an empty entry named “sha256:HEX”,
 * with the hash of every byte before it. An entry is the line “LENGTH NAME” and then that many bytes.
 */

const ARCHIVE_VERSION = 1;

const SIGNATURE = 'cairn-backup ';
const CHECKSUM = 'sha256:';
const MAX_LINE_BYTES = 1024;
const MAX_ENTRY_BYTES = 2 ** 30;

export interface Entry {
  /** One line of text. Entries may share a name. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

export const damaged = (fault: string): Error =>
  new Error(`The backup is damaged: ${fault}. Use another copy, or an earlier backup.`);

export async function* packArchive(entries: AsyncIterable<Entry>): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256');
  const hashed = (bytes: Uint8Array): Uint8Array => (hash.update(bytes), bytes);
  yield hashed(Buffer.from(`${SIGNATURE}${ARCHIVE_VERSION}\n`));
  for await (const { name, bytes } of entries) {
    yield hashed(Buffer.from(`${bytes.length} ${name}\n`));
    yield hashed(bytes);
  }
  yield Buffer.from(`0 ${CHECKSUM}${hash.digest('hex')}\n`);
}

class Cursor {
  position = 0;

  constructor(private readonly file: FileHandle) {}

  /** Fewer bytes only at the end of the file. */
  async peek(length: number): Promise<Buffer> {
    const buffer = Buffer.allocUnsafe(length);
    let filled = 0;
    while (filled < length) {
      const read = await this.file.read(buffer, filled, length - filled, this.position + filled);
      if (read.bytesRead === 0) break;
      filled += read.bytesRead;
    }
    return buffer.subarray(0, filled);
  }

  async take(length: number): Promise<Buffer> {
    const bytes = await this.peek(length);
    if (bytes.length < length) throw damaged('it is cut short');
    this.position += length;
    return bytes;
  }

  async line(): Promise<Buffer> {
    const ahead = await this.peek(MAX_LINE_BYTES);
    const length = ahead.indexOf('\n') + 1;
    if (length === 0)
      throw damaged(ahead.length < MAX_LINE_BYTES ? 'it is cut short' : 'an entry has no name');
    this.position += length;
    return ahead.subarray(0, length);
  }

  async atSignature(): Promise<boolean> {
    return (await this.peek(SIGNATURE.length)).toString() === SIGNATURE;
  }
}

export const newer = (what: string, version: number, known: number): Error =>
  new Error(
    `The backup was made by a newer Cairn (${what} ${version}; this release reads up to ${known}). ` +
      'Upgrade Cairn to restore it.',
  );

/** The checksum is checked after the last entry, so rely on none before this has ended. */
export async function* readArchive(path: string): AsyncGenerator<Entry> {
  const file = await open(path, 'r');
  try {
    const cursor = new Cursor(file);
    if (backupKindOf(await cursor.peek(MAX_LINE_BYTES)) === 'desktop')
      throw new Error(WHERE_TO_RESTORE.desktop);
    if (!(await cursor.atSignature()))
      throw new Error('It is not a backup made by “cairn backup”. For notes, use “cairn import”.');
    const first = await cursor.line();
    const version = Number(first.toString().slice(SIGNATURE.length));
    if (version > ARCHIVE_VERSION) throw newer('format', version, ARCHIVE_VERSION);
    const hash = createHash('sha256').update(first);
    for (;;) {
      const line = await cursor.line();
      const [, length, name] = /^(\d+) (.+)\n$/.exec(line.toString()) ?? [];
      if (!name || Number(length) > MAX_ENTRY_BYTES) throw damaged('an entry is unreadable');
      if (name.startsWith(CHECKSUM)) {
        if (line.toString() !== `0 ${CHECKSUM}${hash.digest('hex')}\n`)
          throw damaged('its checksum does not match');
        if ((await cursor.peek(1)).length > 0) throw damaged('something follows its end');
        return;
      }
      const bytes = await cursor.take(Number(length));
      hash.update(line).update(bytes);
      yield { name, bytes };
    }
  } finally {
    await file.close();
  }
}
