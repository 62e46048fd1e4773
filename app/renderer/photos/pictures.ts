import { DAMAGED_STATUS } from '../../shared/photos/bridge';
import { SerialQueue } from '../../shared/serial-queue';
import { ask } from '../bridge';
import type { Ledger } from './ledger';

export const UNREADABLE = 'The file is as it was attached, but no picture can be read from it.';

/** Reads photos and their thumbnails for showing. */
export class Pictures {
  /** One at a time, since a decoded photo can take hundreds of megabytes. */
  private readonly shrinking = new SerialQueue();
  private worker: Worker | undefined;

  constructor(private readonly ledger: Ledger) {}

  async whole(hash: string, signal: AbortSignal): Promise<Blob> {
    const response = await fetch(`/photos/${hash}`, { signal });
    if (response.ok) return response.blob();
    if (response.status === 404) this.ledger.setPresence([hash], 'absent');
    if (response.status === DAMAGED_STATUS) this.ledger.setPresence([hash], 'damaged');
    throw new Error(await response.text());
  }

  async thumbnail(hash: string, signal: AbortSignal): Promise<Blob> {
    const kept = await ask('photos.readThumbnail', { hash });
    if (kept) return new Blob([kept], { type: 'image/webp' });
    const made = await this.shrinking.run(async () => this.shrink(await this.whole(hash, signal)));
    const bytes = new Uint8Array(await made.arrayBuffer());
    // On a full disk it is only made again the next time.
    ask('photos.keepThumbnail', { hash, bytes }).catch(() => undefined);
    return made;
  }

  private shrink(photo: Blob): Promise<Blob> {
    const worker = (this.worker ??= new Worker(new URL('./thumbnail.worker.ts', import.meta.url), {
      type: 'module',
    }));
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<Blob | null>): void =>
        data ? resolve(data) : reject(new Error(UNREADABLE));
      worker.onerror = (): void => {
        this.worker = undefined;
        reject(new Error('The thumbnail could not be made.'));
      };
      worker.postMessage(photo);
    });
  }
}
