import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { isRoot } from '../runtime/system';

/** Returns what the program printed. A failure's message holds its errors. */
export async function run(program: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { maxBuffer: Infinity })).stdout;
}

export const lacks = (program: string): boolean =>
  spawnSync(program, ['--version']).error !== undefined;

/** Takes programs with the Debian package of each. Installs the missing as root, or says how to. */
export async function ensurePrograms(packages: Readonly<Record<string, string>>): Promise<void> {
  const missing = Object.entries(packages).filter(([program]) => lacks(program));
  if (missing.length === 0) return;
  const names = missing.map(([, name]) => name);
  if (!isRoot() || lacks('apt-get'))
    throw new Error(
      `Missing programs: ${missing.map(([program]) => program).join(', ')}. ` +
        `On Debian or Ubuntu, run:\n\n  sudo apt-get install ${names.join(' ')}\n`,
    );
  console.error(`Installing ${names.join(', ')}…`);
  const apt = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-oDPkg::Lock::Timeout=120'];
  await run('env', ...apt, 'update');
  await run('env', ...apt, 'install', '-y', '--no-install-recommends', ...names);
}
