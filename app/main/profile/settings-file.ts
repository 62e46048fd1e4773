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

  constructor(
    private readonly path: string,
    private readonly schema: z.ZodType<T>,
  ) {}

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

  idle(): Promise<void> {
    return this.serial.idle();
  }
}
