import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PhotoFolder } from '../../formats/photos/folder';
import type { PhotoSink } from '../../formats/photos/store';
import { MAX_PIECE_BYTES } from '../../shared/photos/protocol';
import type { Fetch } from '../network/patience';
import { PhotoTransfer } from '../photos/transfer';

/** Brings the photos that an export needs from the team's server into the profile. */
export class PhotoDownloads {
  /** A server that is out of reach is waited for once, not for each photo. */
  private hasGivenUp = false;

  constructor(
    private readonly photos: PhotoSink,
    private readonly fetch: Fetch,
  ) {}

  beginExport(): void {
    this.hasGivenUp = false;
  }

  /** Resolves whether or not the photo came. */
  async download(hash: string): Promise<void> {
    if (this.hasGivenUp) return;
    // Sync may be adding to its own partial download of the same photo.
    const aside = new PhotoFolder(await mkdtemp(join(tmpdir(), 'cairn-photo-')));
    try {
      const transfer = new PhotoTransfer(aside, this.fetch);
      let move;
      do move = await transfer.receive({ hash, length: MAX_PIECE_BYTES });
      while (move.kind === 'moved' && move.done < move.size);
      this.hasGivenUp = move.kind === 'failed';
      const bytes = await aside.read(hash);
      if (bytes) await this.photos.add(bytes);
    } finally {
      await rm(aside.path, { recursive: true, force: true });
    }
  }
}
