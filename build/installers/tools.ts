import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { install } from '../runtime/system';

/** Returns what the program printed. A failure's message holds its errors. */
export async function run(program: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { maxBuffer: Infinity })).stdout;
}

export const lacks = (program: string): boolean =>
  spawnSync(program, ['--version']).error !== undefined;

/** Takes programs with the Debian package of each. Installs the missing as root, or says how to. */
export function ensurePrograms(packages: Readonly<Record<string, string>>): void {
  const missing = Object.entries(packages).flatMap(([program, name]) =>
    lacks(program) ? name : [],
  );
  if (missing.length > 0) install(missing, 'Packaging');
}
