import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../../formats/files/atomic';
import { renamePatientlySync } from '../../formats/files/rename';
import { codeOf, PlainError } from '../failure';
import { parseJson } from '../json';
import { SerialQueue } from '../../shared/serial-queue';
import { asidePath } from './aside';

const SETTINGS_FORMAT = 1;
const RETRY_MS = 2000;
export const versionedSchema = z.looseObject({ format: z.int().positive() });

export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** One value in a versioned JSON file that only its owner can read. */
export class SettingsFile<T> {
  private readonly serial = new SerialQueue();
  private next: { value: T; written: Promise<void> } | undefined;
  /** What `keep` was last given, until the file has it. */
  private owed: { value: T } | undefined;

  constructor(
    private readonly path: string,
    private readonly schema: z.ZodType<T>,
  ) {}

  get isBehind(): boolean {
    return this.owed !== undefined;
  }

  /** Undefined when the file is missing, or is damaged and has now been set aside. */
  read(): T | undefined {
    const text = readIfPresent(this.path);
    if (text === undefined) return undefined;
    const stored = parseJson(text, versionedSchema);
    if (stored && stored.format > SETTINGS_FORMAT) {
      throw new PlainError(
        `${basename(this.path)} was written by a newer Cairn. Update Cairn to open this profile.`,
      );
    }
    const parsed = this.schema.safeParse(stored?.value);
    if (parsed.success) return parsed.data;
    renamePatientlySync(this.path, asidePath(this.path));
    return undefined;
  }

  /** Resolves once this value or a later one is on disk; values that come during a write share the next. */
  write(value: T): Promise<void> {
    this.owed = undefined;
    if (this.next) {
      this.next.value = value;
      return this.next.written;
    }
    const next = {
      value,
      written: this.serial.run((): Promise<void> => {
        this.next = undefined;
        const text = JSON.stringify({ format: SETTINGS_FORMAT, value: next.value });
        return writeAtomically(this.path, `${text}\n`, { mode: 0o600 });
      }),
    };
    this.next = next;
    return next.written;
  }

  /** For a value that is in use whether or not it is written. It fails as `write` does, but goes on trying. */
  async keep(value: T): Promise<void> {
    const written = this.write(value);
    const owed = (this.owed = { value });
    try {
      await written;
      if (this.owed === owed) this.owed = undefined;
    } catch (error) {
      setTimeout(() => void (this.owed === owed && this.catchUp()), RETRY_MS).unref();
      throw error;
    }
  }

  /** Waits for the writes under way, and gives a kept value that failed one more try. */
  async idle(): Promise<void> {
    await this.serial.idle();
    await this.catchUp();
  }

  private async catchUp(): Promise<void> {
    if (this.owed) await this.keep(this.owed.value).catch(() => undefined);
  }
}
