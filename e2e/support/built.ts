import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { ROOT } from '../../build/paths';

const builds = new Map<string, Promise<unknown>>();

/** Brings the targets up to date, once for each process, away from the test runner's loader. */
export async function ensureBuilt(...targets: string[]): Promise<void> {
  const args = ['--import', 'tsx', 'build/build.ts', ...targets];
  const key = targets.join();
  if (!builds.has(key)) builds.set(key, promisify(execFile)(process.execPath, args, { cwd: ROOT }));
  await builds.get(key);
}
