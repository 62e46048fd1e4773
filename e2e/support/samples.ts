import { existsSync } from 'node:fs';
import path from 'node:path';

const folder = process.env.CAIRN_SAMPLES;

/** Real files, which are not part of the project. CAIRN_SAMPLES names their folder. */
export const samples = {
  available: Boolean(folder),

  path(name: string): string {
    if (!folder) throw new Error('Set CAIRN_SAMPLES to the folder of sample files.');
    const file = path.resolve(folder, name);
    if (!existsSync(file)) throw new Error(`CAIRN_SAMPLES (${folder}) does not hold ${name}.`);
    return file;
  },
};

/** One of the project's own made-up files. */
export const fixture = (name: string): string =>
  path.join(import.meta.dirname, '../fixtures', name);
