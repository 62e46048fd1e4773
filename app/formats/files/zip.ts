import { isUtf8 } from 'node:buffer';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { FormatError } from '../error';
import { checkUnpacked, damagedArchive, type Watch } from './limits';

const MAX_ENTRIES = 100_000;

export interface ZipEntry {
  /** The path in the archive, with forward slashes. */
  readonly name: string;
  /** Unpacked. */
  readonly size: number;
  /** Moves the progress bar from 0 to 1, unless the caller maps the entry's fraction to another. */
  bytes(toOverall?: (fraction: number) => number): AsyncIterable<Buffer>;
  previewBytes(): AsyncIterable<Buffer>;
}

export interface Zip {
  /** Files only, in the archive's order. */
  readonly entries: readonly ZipEntry[];
  /** Letter case and a leading slash do not count. */
  entry(name: string): ZipEntry | undefined;
  close(): void;
}

export const isZip = (start: Buffer): boolean =>
  /^504b(0304|0506)/.test(start.toString('hex', 0, 4));

const plainName = (name: string): string => name.replaceAll('\\', '/').replace(/^\.?\//, '');

const keyOf = (name: string): string => plainName(name).normalize().toLowerCase();

/** Without `decodeStrings` the name is a buffer, and the library refuses no odd path. */
function nameOf({ fileName, extraFields }: yauzl.Entry): string {
  const bytes = Buffer.from(fileName);
  // A Mac writes UTF-8 without saying so, and Windows its old code page.
  return isUtf8(bytes) ? bytes.toString() : yauzl.getFileNameLowLevel(0, bytes, extraFields, false);
}

/** Nothing is ever written to disk under an entry's name, so that can do no harm. */
export async function openZip(path: string, watch: Watch): Promise<Zip> {
  const open = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open);
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const file = await open(path, options).catch(explain);
  try {
    if (file.entryCount > MAX_ENTRIES)
      throw new FormatError('The archive holds over 100,000 files. Unpack it, and choose one.');
    // Many files that are each within the limits must not pass them together.
    const opened = new Set<yauzl.Entry>();
    let unpacked = 0;
    const admit = (entry: yauzl.Entry): void => {
      if (!opened.has(entry)) unpacked += entry.uncompressedSize;
      opened.add(entry);
      checkUnpacked(entry.uncompressedSize, entry.compressedSize);
      checkUnpacked(unpacked, file.fileSize);
    };
    const entries = (await listEntries(file).catch(explain))
      .map((entry) => toZipEntry(file, entry, watch, admit))
      .filter(({ name }) => !name.endsWith('/'));
    const byName = new Map(entries.map((entry) => [keyOf(entry.name), entry]));
    return {
      entries,
      entry: (name) => byName.get(keyOf(name)),
      close: () => file.close(),
    };
  } catch (error) {
    file.close();
    throw error;
  }
}

function listEntries(file: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: yauzl.Entry[] = [];
    file.on('entry', (entry: yauzl.Entry) => {
      entries.push(entry);
      file.readEntry();
    });
    file.on('end', () => resolve(entries)).on('error', reject);
    file.readEntry();
  });
}

function toZipEntry(
  file: yauzl.ZipFile,
  entry: yauzl.Entry,
  watch: Watch,
  admit: (entry: yauzl.Entry) => void,
): ZipEntry {
  const size = entry.uncompressedSize;
  async function* read(toOverall?: (fraction: number) => number): AsyncGenerator<Buffer> {
    if (entry.isEncrypted())
      throw new FormatError('The file is locked with a password. Save a copy without one.');
    // The library stops an entry that outgrows the size it states.
    admit(entry);
    let [position, checksum] = [0, 0];
    try {
      const stream = await new Promise<NodeJS.ReadableStream>((resolve, reject) =>
        file.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
      );
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        watch.signal?.throwIfAborted();
        checksum = crc32(chunk, checksum);
        yield chunk;
        position += chunk.length;
        if (toOverall) watch.onProgress?.(toOverall(position / size));
      }
    } catch (error) {
      watch.signal?.throwIfAborted();
      explain(error);
    }
    if (checksum !== entry.crc32) throw damagedArchive('zip');
  }
  return {
    name: plainName(nameOf(entry)),
    size,
    bytes: (toOverall = (fraction): number => fraction) => read(toOverall),
    previewBytes: () => read(),
  };
}

function explain(error: unknown): never {
  if (!(error instanceof Error) || 'syscall' in error) throw error;
  if (error.message.startsWith('unsupported compression'))
    throw new FormatError('The archive is packed in an unusual way. Unpack it, and choose a file.');
  throw damagedArchive('zip');
}
