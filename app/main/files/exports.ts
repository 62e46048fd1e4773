import { basename } from 'node:path';
import { PassThrough } from 'node:stream';
import { writeNotes } from '../../formats/write';
import type { NoteRecord } from '../../shared/exchange/record';
import type { ExportFormatId } from '../../shared/exchange/report';
import { PlainError } from '../failure';

/** One file being written. Nothing is at its path until `finish` resolves. */
class Export {
  /** Holds a single batch, so the renderer cannot run ahead of the disk. */
  private readonly batches = new PassThrough({ objectMode: true, highWaterMark: 1 });
  private readonly written: Promise<number>;
  private readonly ended: Promise<unknown>;
  private failure: { readonly error: unknown } | undefined;

  constructor(path: string, format: ExportFormatId) {
    // Failures are reported through `written`.
    this.batches.on('error', () => undefined);
    this.written = writeNotes(path, format, this.batches);
    this.ended = this.written.catch((error: unknown) => (this.failure = { error }));
  }

  async write(json: string): Promise<void> {
    let records: NoteRecord[];
    try {
      records = JSON.parse(json) as NoteRecord[];
    } catch (error) {
      await this.abandon();
      throw error;
    }
    const taken = new Promise((resolve) => this.batches.write(records, resolve));
    if (await Promise.race([taken, this.ended])) await this.ended;
    if (this.failure) throw this.failure.error;
  }

  async finish(): Promise<void> {
    this.batches.end();
    await this.written;
  }

  async abandon(): Promise<void> {
    this.batches.destroy(new PlainError('The export was cancelled.'));
    await this.ended;
  }
}

export class Exports {
  private readonly open = new Map<number, Export>();
  private lastJob = 0;

  begin(path: string, format: ExportFormatId): { job: number; fileName: string } {
    this.open.set(++this.lastJob, new Export(path, format));
    return { job: this.lastJob, fileName: basename(path) };
  }

  async write(job: number, records: string): Promise<void> {
    await this.find(job).write(records);
  }

  async end(job: number, keep: boolean): Promise<void> {
    try {
      await (keep ? this.find(job).finish() : this.open.get(job)?.abandon());
    } finally {
      this.open.delete(job);
    }
  }

  async abandonAll(): Promise<void> {
    await Promise.all([...this.open.keys()].map((job) => this.end(job, false)));
  }

  private find(job: number): Export {
    const found = this.open.get(job);
    if (!found) throw new PlainError('This export is no longer open. Start it again.');
    return found;
  }
}
