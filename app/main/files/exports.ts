import { basename } from 'node:path';
import { writeNotes } from '../../formats/write';
import type { NoteRecord } from '../../shared/exchange/record';
import type { ExportFormatId } from '../../shared/exchange/report';
import { PlainError } from '../failure';
import { Feed } from './feed';

export class Exports {
  private readonly open = new Map<number, Feed<NoteRecord[]>>();
  private lastJob = 0;

  begin(path: string, format: ExportFormatId): { job: number; fileName: string } {
    this.open.set(++this.lastJob, new Feed((batches) => writeNotes(path, format, batches)));
    return { job: this.lastJob, fileName: basename(path) };
  }

  async write(job: number, records: string): Promise<void> {
    const feed = this.find(job);
    let batch: NoteRecord[];
    try {
      batch = JSON.parse(records) as NoteRecord[];
    } catch (error) {
      await feed.abandon();
      throw error;
    }
    await feed.write(batch);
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

  private find(job: number): Feed<NoteRecord[]> {
    const found = this.open.get(job);
    if (!found) throw new PlainError('This export is no longer open. Start it again.');
    return found;
  }
}
