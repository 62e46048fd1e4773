import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Runs the user's npm, which knows their registry and proxy, and lets it run no package's script. */
export async function runNpm(cwd: string, ...args: string[]): Promise<void> {
  // On Windows npm is a batch file, which only a shell can start.
  const options = { cwd, shell: process.platform === 'win32' };
  await promisify(execFile)('npm', [...args, '--ignore-scripts', '--loglevel=error'], options);
}
