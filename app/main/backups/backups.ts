import { basename } from 'node:path';
import { writeAtomically } from '../../formats/files/atomic';
import type { PhotoFolder } from '../../formats/photos/folder';
import {
  PHOTO_ENTRY,
  PHOTO_LIST,
  type BackupEntry,
  type CheckedBackup,
  type Manifest,
  type PhotoPacking,
} from '../../shared/desktop/recovery';
import { photosNamedIn } from '../../shared/photos/of-note';
import { logFailure, PlainError } from '../failure';
import { Feed } from '../files/feed';
import {
  checkArchive,
  checkReplaceable,
  encodeArchive,
  encodePhotoList,
  readArchive,
} from './archive';
import type { Shelf } from './shelf';

const NOT_OPEN = 'This backup is no longer open. Start again.';

interface Writing {
  readonly feed: Feed<BackupEntry>;
  /** The photos that its entries have named. */
  readonly named: Set<string>;
  readonly omitted: ReadonlySet<string>;
  unpacked?: string[];
  total?: number;
  leftOut: number;
}

/** The one backup that the page is writing, and the one that it is restoring. */
export class Backups {
  private writing: Writing | undefined;
  private checked: string | undefined;
  private reader: AsyncGenerator<BackupEntry, undefined> | undefined;

  constructor(
    private readonly shelf: Shelf,
    private readonly photos: PhotoFolder,
  ) {}

  /** Returns the file's name. */
  begin(path: string, manifest: Manifest, omit: readonly string[] = []): string {
    if (this.writing) throw new PlainError('Another backup is being written. Try again shortly.');
    const feed = new Feed<BackupEntry>(async (entries) => {
      await checkReplaceable(path);
      await writeAtomically(path, encodeArchive(manifest, entries), { mode: 0o600 });
    });
    this.writing = { feed, named: new Set(), omitted: new Set(omit), leftOut: 0 };
    return basename(path);
  }

  write(entry: BackupEntry): Promise<void> {
    const { feed, named } = this.open();
    const { buffer, byteOffset, length } = entry.data;
    const json = Buffer.from(buffer, byteOffset, length).toString('latin1');
    for (const hash of photosNamedIn(json)) named.add(hash);
    return feed.write(entry);
  }

  /** Copies in one more of the photos that the entries name. Call it after the last of those. */
  async packPhoto(): Promise<PhotoPacking> {
    const writing = this.open();
    const unpacked = (writing.unpacked ??= [...writing.named].filter(
      (hash) => !writing.omitted.has(hash),
    ));
    const total = (writing.total ??= unpacked.length);
    const hash = unpacked.pop();
    if (hash !== undefined) {
      const data = await this.photos.read(hash);
      if (data) await writing.feed.write({ name: PHOTO_ENTRY + hash, data });
      else writing.leftOut++;
    }
    return { done: total - unpacked.length, total, leftOut: writing.leftOut };
  }

  async end(keep: boolean): Promise<void> {
    if (!keep && !this.writing) return;
    const { feed, named } = this.open();
    this.writing = undefined;
    if (!keep) return feed.abandon();
    if (named.size > 0) await feed.write(encodePhotoList(named));
    await feed.finish();
    await this.shelf.rotate().catch(logFailure);
  }

  async check(path: string, fileName: string | null): Promise<CheckedBackup> {
    const found = await checkArchive(path);
    this.checked = path;
    return { ...found, fileName };
  }

  /** Goes to the entry after the manifest of the backup that was last checked. */
  async rewind(): Promise<void> {
    if (this.checked === undefined) throw new PlainError(NOT_OPEN);
    await this.reader?.return(undefined);
    this.reader = readArchive(this.checked);
    await this.reader.next();
  }

  /** Null at the end, once the checksum has passed again. A photo is stored here, and comes empty. */
  async read(): Promise<BackupEntry | null> {
    if (!this.reader) throw new PlainError(NOT_OPEN);
    const { value: entry } = await this.reader.next();
    if (!entry?.name.startsWith(PHOTO_ENTRY)) return entry ?? null;
    if (entry.name !== PHOTO_LIST) await this.photos.add(entry.data);
    return { name: entry.name, data: new Uint8Array() };
  }

  async abandon(): Promise<void> {
    const { reader } = this;
    this.reader = undefined;
    await Promise.all([this.end(false), reader?.return(undefined)]);
  }

  private open(): Writing {
    if (!this.writing) throw new PlainError(NOT_OPEN);
    return this.writing;
  }
}
