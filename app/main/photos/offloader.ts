import { rm } from 'node:fs/promises';
import { basename } from 'node:path';
import type { PhotoFolder } from '../../formats/photos/folder';
import { isPhotoHash } from '../../shared/notes/photos';
import { photoPath } from '../../shared/photos/protocol';
import { SerialQueue } from '../../shared/serial-queue';
import { logFailure } from '../failure';
import { NetworkError, type Fetch } from '../network/patience';
import { PARTIAL, THUMBNAIL } from './files';

/**
 * Moves photos out of a profile that roams, each on the server's own word that it has it. Until then
 * the file may be the only one, and must follow its note: Windows may erase the rest at sign-out.
 */
export class Offloader {
  private readonly turns = new SerialQueue();
  /** Those that the server has been asked about since the launch. */
  private readonly asked = new Set<string>();
  private isLooking = false;

  constructor(
    private readonly folder: PhotoFolder,
    private readonly fetch: Fetch,
  ) {}

  /** For a photo that the server has just confirmed. Never rejects. */
  async offload(hash: string): Promise<void> {
    const { folder } = this;
    if (folder.copies === folder) return;
    const move = async (): Promise<void> => {
      const bytes = await folder.read(hash);
      if (!bytes) return;
      await folder.copies.add(bytes);
      for (const ending of [PARTIAL, THUMBNAIL, ''])
        await rm(folder.pathOf(hash) + ending, { force: true });
    };
    await this.turns.run(move).catch(logFailure);
  }

  /** Goes through what an earlier release, a restore or a kill has left. Never rejects. */
  async offloadAll(): Promise<void> {
    if (this.folder.copies === this.folder || this.isLooking) return;
    this.isLooking = true;
    try {
      for await (const path of this.folder.ownFiles()) {
        const hash = basename(path);
        if (!isPhotoHash(hash) || this.asked.has(hash)) continue;
        const { ok, status, headers } = await this.fetch(photoPath(hash), { method: 'HEAD' });
        // A captive portal answers everything, but cannot name the photo.
        if (ok && headers.get('etag')?.includes(hash)) await this.offload(hash);
        else if (status !== 403 && status !== 404) return;
        this.asked.add(hash);
      }
    } catch (error) {
      if (!(error instanceof NetworkError)) logFailure(error);
    } finally {
      this.isLooking = false;
    }
  }
}
