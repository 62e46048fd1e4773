import { createHash } from 'node:crypto';
import { open, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { backupKindAt, backupKindOf, WHERE_TO_RESTORE } from '../../formats/files/backup-kind';
import {
  manifestSchema,
  PHOTO_ENTRY,
  PHOTO_LIST,
  type BackupEntry,
  type CheckedBackup,
  type Manifest,
} from '../../shared/desktop/recovery';
import { PlainError } from '../failure';
import { readAt } from '../journal/records';
import { parseJson } from '../json';

/*
 * A backup is a signature line, entries, six zero bytes, and the SHA-256 of all that. An entry is
 *   name length (2 bytes) | data length (4) | UTF-8 name | gzipped data
 * Numbers are big-endian. The first entry is the manifest. Format 2 added photos, and 3 the team
 * of each change and template, without which an older Cairn would send them to any team.
 */
const BACKUP_FORMAT = 3;
export const BACKUP_EXTENSION = 'cairnbackup';

const SIGNATURE = /^cairn-backup ([1-9]\d*)\n/;
const MANIFEST = 'manifest.json';
const HEAD = 6;
const DIGEST = 32;
const MAX_ENTRY_BYTES = 500 * 1024 * 1024;

const NOT_A_BACKUP = `This is not a Cairn backup. Choose a file that ends in .${BACKUP_EXTENSION}.`;
const NEWER = 'This backup was made by a newer Cairn. Update Cairn to restore it.';
const CUT_SHORT = 'This backup is incomplete. Copy it again, or choose another.';
const DAMAGED = 'This backup is damaged. Copy it again, or choose another.';

const isPhoto = (name: string): boolean => name.startsWith(PHOTO_ENTRY) && name !== PHOTO_LIST;

async function encodeEntry({ name, data }: BackupEntry): Promise<Buffer> {
  if (data.length > MAX_ENTRY_BYTES) throw new PlainError('An item is too large to back up.');
  const packed = await promisify(gzip)(data, { level: isPhoto(name) ? 0 : 3 });
  const head = Buffer.alloc(HEAD);
  head.writeUInt16BE(Buffer.byteLength(name));
  head.writeUInt32BE(packed.length, 2);
  return Buffer.concat([head, Buffer.from(name), packed]);
}

export async function* encodeArchive(
  manifest: Manifest,
  entries: AsyncIterable<BackupEntry>,
): AsyncGenerator<Buffer> {
  const hash = createHash('sha256');
  const hashed = (bytes: Buffer): Buffer => {
    hash.update(bytes);
    return bytes;
  };
  yield hashed(Buffer.from(`cairn-backup ${BACKUP_FORMAT}\n`));
  yield hashed(await encodeEntry({ name: MANIFEST, data: Buffer.from(JSON.stringify(manifest)) }));
  for await (const entry of entries) yield hashed(await encodeEntry(entry));
  yield hashed(Buffer.alloc(HEAD));
  yield hash.digest();
}

/** The save dialog has asked before replacing a file, but could not say what it is. */
export async function checkReplaceable(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isFile() && (await backupKindAt(path)) === 'server')
    throw new PlainError('That would replace a server’s backup. Choose another name.');
}

function signatureLength(start: Buffer): number {
  const [line, format] = SIGNATURE.exec(start.toString('latin1')) ?? [];
  if (!line) throw new PlainError(NOT_A_BACKUP);
  if (backupKindOf(start) === 'server') throw new PlainError(WHERE_TO_RESTORE.server);
  if (Number(format) > BACKUP_FORMAT) throw new PlainError(NEWER);
  return line.length;
}

const unpack = (packed: Buffer): Promise<Buffer> =>
  promisify(gunzip)(packed, { maxOutputLength: MAX_ENTRY_BYTES }).catch(() =>
    Promise.reject(new PlainError(DAMAGED)),
  );

/** The manifest comes first. Nothing may be relied on until the last step has passed. */
export async function* readArchive(path: string): AsyncGenerator<BackupEntry, undefined> {
  const file = await open(path, 'r');
  try {
    const { size } = await file.stat();
    const hash = createHash('sha256');
    let position = 0;
    const take = async (length: number): Promise<Buffer> => {
      if (position + length > size) throw new PlainError(CUT_SHORT);
      if (length > 2 * MAX_ENTRY_BYTES) throw new PlainError(DAMAGED);
      const bytes = await readAt(file, position, length);
      position += length;
      hash.update(bytes);
      return bytes;
    };
    await take(signatureLength(await readAt(file, 0, 32)));
    for (let head = await take(HEAD); head.readUInt16BE() > 0; head = await take(HEAD)) {
      const name = (await take(head.readUInt16BE())).toString();
      const data = await unpack(await take(head.readUInt32BE(2)));
      // A small Buffer is a window on a shared pool, all of which would cross to the page.
      yield { name, data: new Uint8Array(data) };
    }
    const expected = hash.copy().digest();
    if (!expected.equals(await take(DIGEST)) || position !== size) throw new PlainError(DAMAGED);
  } finally {
    await file.close();
  }
}

function manifestIn(entry: BackupEntry | undefined): Manifest {
  const manifest =
    entry?.name === MANIFEST && parseJson(Buffer.from(entry.data).toString(), manifestSchema);
  if (!manifest) throw new PlainError(DAMAGED);
  return manifest;
}

/** Reads no further than the first entry. */
export async function readManifest(path: string): Promise<Manifest> {
  const entries = readArchive(path);
  const { value } = await entries.next();
  await entries.return(undefined);
  return manifestIn(value);
}

export const encodePhotoList = (hashes: Iterable<string>): BackupEntry => ({
  name: PHOTO_LIST,
  data: Buffer.from([...hashes].join('\n')),
});

/**
 * Skips from head to head, so it is quick for any size. A file that is cut short or no backup can
 * never be restored, and so needs no photo. It throws where that is not certain.
 */
export async function readPhotoList(path: string): Promise<string[]> {
  const file = await open(path, 'r');
  try {
    const { size } = await file.stat();
    const start = await readAt(file, 0, 32);
    if (!SIGNATURE.test(start.toString('latin1')) || backupKindOf(start) === 'server') return [];
    for (let position = signatureLength(start); position + HEAD < size;) {
      const head = await readAt(file, position, HEAD + PHOTO_LIST.length);
      const [nameLength, length] = [head.readUInt16BE(), head.readUInt32BE(2)];
      const data = position + HEAD + nameLength;
      position = data + length;
      if (nameLength === 0 || position > size) break;
      if (nameLength === PHOTO_LIST.length && head.subarray(HEAD).toString() === PHOTO_LIST)
        return (await unpack(await readAt(file, data, length))).toString().split('\n');
    }
    return [];
  } finally {
    await file.close();
  }
}

/** Reads the whole file. The count leaves out the manifest. */
export async function checkArchive(path: string): Promise<Omit<CheckedBackup, 'fileName'>> {
  let first: BackupEntry | undefined;
  let [entries, photos] = [0, 0];
  for await (const entry of readArchive(path)) {
    if (first) entries++;
    else first = entry;
    if (isPhoto(entry.name)) photos++;
  }
  return { manifest: manifestIn(first), entries, photos };
}
