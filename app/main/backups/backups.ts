import { basename } from 'node:path';
import { writeAtomically } from '../../formats/files/atomic';
import type { BackupEntry, CheckedBackup, Manifest } from '../../shared/desktop/recovery';
import { logFailure, PlainError } from '../failure';
import { Feed } from '../files/feed';
import { checkArchive, encodeArchive, readArchive } from './archive';
import type { Shelf } from './shelf';

const NOT_OPEN = 'This backup is no longer open. Start again.';

/** The one backup that the page is writing, and the one that it is restoring. */
export class Backups {
  private feed: Feed<BackupEntry> | undefined;
  private checked: string | undefined;
  private reader: AsyncGenerator<BackupEntry, undefined> | undefined;

  constructor(private readonly shelf: Shelf) {}

  /** Returns the file's name. */
  begin(path: string, manifest: Manifest): string {
    if (this.feed) throw new PlainError('Another backup is being written. Try again shortly.');
    this.feed = new Feed((entries) =>
      writeAtomically(path, encodeArchive(manifest, entries), { mode: 0o600 }),
    );
    return basename(path);
  }

  write(entry: BackupEntry): Promise<void> {
    if (!this.feed) throw new PlainError(NOT_OPEN);
    return this.feed.write(entry);
  }

  async end(keep: boolean): Promise<void> {
    const { feed } = this;
    this.feed = undefined;
    if (!keep) return feed?.abandon();
    if (!feed) throw new PlainError(NOT_OPEN);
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

  /** Null at the end, once the checksum has passed again. */
  async read(): Promise<BackupEntry | null> {
    if (!this.reader) throw new PlainError(NOT_OPEN);
    return (await this.reader.next()).value ?? null;
  }

  async abandon(): Promise<void> {
    const { reader } = this;
    this.reader = undefined;
    await Promise.all([this.end(false), reader?.return(undefined)]);
  }
}
