import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { KeptBackup } from '../../shared/desktop/recovery';
import { logFailure, PlainError } from '../failure';
import { BACKUP_EXTENSION, readManifest, readPhotoList } from './archive';

type Label = Pick<KeptBackup, 'number' | 'reason'>;

const KEEP_AUTOMATIC = 5;
const KEEP_BEFORE_RESTORE = 3;
const SHRUNKEN = 0.9;
const NAME = new RegExp(`^(\\d+)-(automatic|before-restore)\\.${BACKUP_EXTENSION}$`);

/** Of backups listed newest first, those that may go. */
export function surplus(backups: readonly KeptBackup[]): KeptBackup[] {
  const automatic = backups.filter(({ reason }) => reason === 'automatic');
  const present = automatic[0]?.manifest.notes ?? 0;
  // Backups of a store that lost its notes only push out each other.
  const isFuller = ({ manifest }: KeptBackup): boolean => present < manifest.notes * SHRUNKEN;
  return [
    ...automatic.filter(isFuller).slice(KEEP_AUTOMATIC),
    ...automatic.filter((backup) => !isFuller(backup)).slice(KEEP_AUTOMATIC),
    ...backups
      .filter(({ reason }) => reason === 'before-restore')
      .slice(KEEP_BEFORE_RESTORE)
      // Unsent work that a restore replaced is nowhere else.
      .filter(({ manifest }) => manifest.unsent + manifest.drafts === 0),
  ];
}

/** The backups that live in the profile. */
export class Shelf {
  constructor(private readonly folder: string) {}

  /** Newest first. A file that cannot be read is left out, and so is never rotated away. */
  async list(): Promise<KeptBackup[]> {
    const backups: KeptBackup[] = [];
    for (const label of await this.labels()) {
      const path = this.pathOf(label);
      try {
        backups.push({
          ...label,
          bytes: (await stat(path)).size,
          manifest: await readManifest(path),
        });
      } catch (error) {
        logFailure(error);
      }
    }
    return backups;
  }

  /** The photos that the backups refer to. They hold no copies, so these must not be deleted. */
  async photos(): Promise<Set<string>> {
    const hashes = new Set<string>();
    for (const label of await this.labels())
      for (const hash of await readPhotoList(this.pathOf(label))) hashes.add(hash);
    return hashes;
  }

  async find(number: number): Promise<string> {
    const label = (await this.labels()).find((other) => other.number === number);
    if (!label) throw new PlainError('That backup is no longer there. Choose another.');
    return this.pathOf(label);
  }

  /** Call while no backup is being written: it also clears away those that a kill cut short. */
  async nextPath(reason: Label['reason']): Promise<string> {
    for (const name of await this.names())
      if (/^\.cairn-.*\.tmp$/.test(name)) await rm(join(this.folder, name), { force: true });
    const [newest] = await this.labels();
    return this.pathOf({ number: (newest?.number ?? 0) + 1, reason });
  }

  async rotate(): Promise<void> {
    for (const backup of surplus(await this.list())) await rm(this.pathOf(backup));
  }

  private async names(): Promise<string[]> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    return readdir(this.folder);
  }

  private async labels(): Promise<Label[]> {
    return (await this.names())
      .map((name) => NAME.exec(name))
      .filter((match) => match !== null)
      .map(([, number, reason]) => ({ number: Number(number), reason: reason as Label['reason'] }))
      .sort((a, b) => b.number - a.number);
  }

  private pathOf({ number, reason }: Label): string {
    return join(this.folder, `${number}-${reason}.${BACKUP_EXTENSION}`);
  }
}
