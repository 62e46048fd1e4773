import { open, type FileHandle } from 'node:fs/promises';
import { writeAtomically } from '../../formats/files/atomic';
import type { ChangeHeader } from '../../shared/changes/header';
import { codeOf, logFailure, PlainError } from '../failure';
import { asidePath } from '../profile/aside';
import { SerialQueue } from '../../shared/serial-queue';
import { checkRecord, encodeRecord, readSpan, readTexts, type Span, type Text } from './records';
import { scan, SIGNATURE, type Action, type Contents } from './scan';

/** All that the journal does to files, so that tests can make it fail. */
export interface Disk {
  open(path: string, flags: string): Promise<FileHandle>;
  writeAtomically(path: string, content: AsyncIterable<Uint8Array>): Promise<void>;
}

export const REAL_DISK: Disk = { open, writeAtomically };
const COMPACT_AFTER_BYTES = 1024 * 1024;

/** The changes that no server has confirmed, kept apart from IndexedDB in case that is lost. */
export class Journal {
  private readonly serial = new SerialQueue();
  private contents: Contents | undefined;
  private metDamage = false;

  constructor(
    private readonly path: string,
    private readonly disk: Disk = REAL_DISK,
  ) {}

  list(): Promise<ChangeHeader[]> {
    return this.run(({ changes }) => [...changes.values()].map(({ header }) => header));
  }

  read(id: string): Promise<string[]> {
    return this.run(async ({ changes }) => {
      const span = changes.get(id);
      if (!span) throw new PlainError('That change is no longer in the journal.');
      return this.withFile('r', async (file) => {
        if (typeof (await checkRecord(file, span.start, span.end)) !== 'string') {
          return (await readTexts(file, span, Infinity)).slice(1);
        }
        this.contents = undefined;
        throw new PlainError('That change is damaged in the journal. Check the disk for faults.');
      });
    });
  }

  /** Resolves once the whole change is on disk. One that is there is written again only for another team. */
  append(header: ChangeHeader, parts: readonly Text[]): Promise<void> {
    return this.run(async (contents) => {
      const present = contents.changes.get(header.id)?.header;
      if (present && present.team?.server === header.team?.server) return;
      const span = await this.write(contents, { add: header }, parts);
      contents.changes.set(header.id, { ...span, header });
    });
  }

  remove(ids: readonly string[]): Promise<void> {
    return this.run(async (contents) => {
      const present = [...new Set(ids)].filter((id) => contents.changes.has(id));
      if (present.length === 0) return;
      if (present.length === contents.changes.size && !contents.damaged) return this.empty();
      await this.write(contents, { remove: present }, []);
      for (const id of present) contents.changes.delete(id);
      // The removal is durable by now, so a compaction that fails can wait for the next one.
      if (isWasteful(contents)) await this.compact(contents).catch(logFailure);
    });
  }

  /** Whether damage was found since this was last asked. A torn tail is none: it was never saved. */
  takeDamageReport(): boolean {
    const { metDamage } = this;
    this.metDamage = false;
    return metDamage;
  }

  idle(): Promise<void> {
    return this.serial.idle();
  }

  private run<T>(task: (contents: Contents) => T | Promise<T>): Promise<T> {
    return this.serial.run(async () => task((this.contents ??= await this.load())));
  }

  /** No handle outlives an operation, because Windows cannot replace a file that is open. */
  private async withFile<T>(flags: string, task: (file: FileHandle) => Promise<T>): Promise<T> {
    const file = await this.disk.open(this.path, flags);
    try {
      return await task(file);
    } finally {
      await file.close();
    }
  }

  private async load(): Promise<Contents> {
    try {
      const contents = await this.withFile('r', scan);
      if (!contents.damaged) return contents;
      this.metDamage = true;
      // Without room for a copy the damage stays where it is, and records go after it.
      await this.repair(contents).catch(logFailure);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      await this.disk.writeAtomically(this.path, this.copy([SIGNATURE], []));
    }
    return this.withFile('r', scan);
  }

  private async repair(contents: Contents): Promise<void> {
    const whole = { start: 0, end: contents.end };
    await this.disk.writeAtomically(asidePath(this.path), this.copy([], [whole]));
    await this.compact(contents);
  }

  private write(contents: Contents, action: Action, parts: readonly Text[]): Promise<Span> {
    return this.withFile('r+', async (file) => {
      const start = contents.end;
      let end = start;
      try {
        // Cuts off a torn tail, or what a failed append left.
        await file.truncate(start);
        for (const chunk of encodeRecord([JSON.stringify(action), ...parts])) {
          for (let done = 0; done < chunk.length;) {
            done += (await file.write(chunk, done, chunk.length - done, end + done)).bytesWritten;
          }
          end += chunk.length;
        }
        await file.sync();
      } catch (error) {
        await cut(file, start).catch(logFailure);
        throw error;
      }
      contents.end = end;
      return { start, end };
    });
  }

  /** Needs no free space, so it also works on a full disk. */
  private empty(): Promise<void> {
    this.contents = undefined;
    return this.withFile('r+', (file) => cut(file, SIGNATURE.length));
  }

  private compact({ changes }: Contents): Promise<void> {
    // Whichever file is in place afterwards, the next operation reads it afresh.
    this.contents = undefined;
    return this.disk.writeAtomically(this.path, this.copy([SIGNATURE], [...changes.values()]));
  }

  private async *copy(lead: readonly Buffer[], spans: readonly Span[]): AsyncGenerator<Buffer> {
    yield* lead;
    if (spans.length === 0) return;
    const file = await this.disk.open(this.path, 'r');
    try {
      for (const span of spans) yield* readSpan(file, span);
    } finally {
      await file.close();
    }
  }
}

async function cut(file: FileHandle, length: number): Promise<void> {
  await file.truncate(length);
  await file.sync();
}

function isWasteful({ changes, end, damaged }: Contents): boolean {
  const live = [...changes.values()].reduce((sum, span) => sum + span.end - span.start, 0);
  return !damaged && end - live > Math.max(live, COMPACT_AFTER_BYTES);
}
