import { basename } from 'node:path';
import type { PhotoSource } from '../../formats/photos/store';
import { writeNotes } from '../../formats/write';
import type { FileResults } from '../../shared/exchange/bridge';
import type { ExportLimit } from '../../shared/exchange/export-limit';
import type { NoteRecord } from '../../shared/exchange/record';
import type { ExportFormatId } from '../../shared/exchange/report';
import { PlainError } from '../failure';
import { Feed } from './feed';

interface Job {
  readonly feed: Feed<NoteRecord[]>;
  /** Stops what is written after the last note has come. */
  readonly cancellation: AbortController;
  photosLeftOut: number;
  readonly limits: ExportLimit[];
}

const cancelled = (): PlainError => new PlainError('Writing the file was cancelled.');

/** A photo's download may take minutes, and closing the window waits for an export to stop. */
function unlessCancelled<Result>(
  signal: AbortSignal,
  work: () => Promise<Result>,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const cancel = (): void => reject(cancelled());
    if (signal.aborted) return cancel();
    signal.addEventListener('abort', cancel);
    void work()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', cancel));
  });
}

export class Exports {
  private readonly open = new Map<number, Job>();
  private lastJob = 0;

  constructor(private readonly photos?: PhotoSource) {}

  begin(path: string, format: ExportFormatId): { job: number; fileName: string } {
    const cancellation = new AbortController();
    const read: PhotoSource['read'] = (hash) =>
      unlessCancelled(cancellation.signal, async () => this.photos?.read(hash));
    const onPhotosLeftOut = (count: number): void => void (job.photosLeftOut = count);
    const limits: ExportLimit[] = [];
    const onLimit = (limit: ExportLimit): void => void limits.push(limit);
    const { signal } = cancellation;
    const feed = new Feed<NoteRecord[]>((batches) =>
      writeNotes(path, format, batches, { photos: { read }, onPhotosLeftOut, onLimit, signal }),
    );
    const job: Job = { feed, cancellation, photosLeftOut: 0, limits };
    this.open.set(++this.lastJob, job);
    return { job: this.lastJob, fileName: basename(path) };
  }

  async write(job: number, records: string): Promise<void> {
    const { feed } = this.find(job);
    let batch: NoteRecord[];
    try {
      batch = JSON.parse(records) as NoteRecord[];
    } catch (error) {
      await feed.abandon();
      throw error;
    }
    await feed.write(batch);
  }

  async end(job: number, keep: boolean): Promise<FileResults['export.end']> {
    const found = keep ? this.find(job) : this.open.get(job);
    try {
      if (!keep) found?.cancellation.abort(cancelled());
      await (keep ? found?.feed.finish() : found?.feed.abandon());
      return { photosLeftOut: found?.photosLeftOut ?? 0, limits: found?.limits ?? [] };
    } finally {
      this.open.delete(job);
    }
  }

  async abandonAll(): Promise<void> {
    await Promise.all([...this.open.keys()].map((job) => this.end(job, false)));
  }

  private find(job: number): Job {
    const found = this.open.get(job);
    if (!found) throw new PlainError('This export is no longer open. Start it again.');
    return found;
  }
}
