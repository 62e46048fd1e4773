import { appendFileSync, existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { renamePatientlySync } from '../../formats/files/rename';

export type Topic = 'app' | 'main' | 'page' | 'sync' | 'server' | 'policy' | 'updates';

/** Newest first. */
const FILES = ['cairn.log', 'cairn.1.log', 'cairn.2.log'] as const;
const MAX_FILE_BYTES = 500_000;
const MAX_ENTRY_LENGTH = 2000;
const REPEAT_MS = 60_000;

/** Takes out invites, tokens, quoted text, and all of an address but its origin. */
export const scrub = (text: string): string =>
  text
    .replace(/cairn:\/\/\S+/gi, '[invite]')
    .replace(/cairn_[\da-f]{16,}/gi, '[token]')
    .replace(/(https?:\/\/)(?:[^\s/]*@)?([^\s/?#]+)\S*/gi, '$1$2')
    .replace(/“.*”/gs, '“…”');

/**
 * A log of bounded size. Callers give it fixed words, numbers and traces; `scrub` is only a second
 * guard. It writes at once, so that the entry before a crash is there, and it never throws.
 */
export class Log {
  private last = { entry: '', at: 0, repeats: 0 };
  private rotationFailedAt = -Infinity;

  constructor(
    private readonly folder: string,
    private readonly maxFileBytes: number = MAX_FILE_BYTES,
  ) {}

  write(topic: Topic, text: string): void {
    const entry = `${topic}: ${scrub(text).replace(/\s+/g, ' ').slice(0, MAX_ENTRY_LENGTH)}`;
    const at = performance.now();
    if (entry === this.last.entry && at - this.last.at < REPEAT_MS) {
      this.last.repeats++;
      return;
    }
    this.noteRepeats();
    this.last = { entry, at, repeats: 0 };
    this.append(entry);
  }

  /** Every line that is kept, oldest first. */
  read(): string[] {
    this.noteRepeats();
    return FILES.toReversed().flatMap((name) => {
      try {
        return readFileSync(join(this.folder, name), 'utf8').split('\n').filter(Boolean);
      } catch {
        return [];
      }
    });
  }

  private noteRepeats(): void {
    if (this.last.repeats > 0) this.append(`(and ${this.last.repeats} more of the same)`);
    this.last.repeats = 0;
  }

  private append(entry: string): void {
    const line = `${new Date().toISOString()} ${entry}\n`;
    const path = join(this.folder, FILES[0]);
    try {
      const size = statSync(path, { throwIfNoEntry: false })?.size;
      if (size === undefined) mkdirSync(this.folder, { recursive: true });
      else if (size + Buffer.byteLength(line) > this.maxFileBytes) this.rotate();
      appendFileSync(path, line, { mode: 0o600 });
    } catch {
      // A full or read-only disk has nowhere to say so.
    }
  }

  /** A log that another program holds open grows on, and is not waited for at every entry. */
  private rotate(): void {
    if (performance.now() - this.rotationFailedAt < REPEAT_MS) return;
    try {
      FILES.map((name) => join(this.folder, name)).reduceRight((older, newer) => {
        if (existsSync(newer)) renamePatientlySync(newer, older);
        return newer;
      });
    } catch {
      this.rotationFailedAt = performance.now();
    }
  }
}
