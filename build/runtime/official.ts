import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';
import manifest from '../../package.json' with { type: 'json' };
import { fingerprint } from '../bundle/fingerprint';
import { ageOf, cachePath, DAY_MS, fillOnce } from './cache';

const VERSION = manifest.devDependencies.electron;
const STALL_SECONDS = 10;

export const officialFolder = (): string =>
  cachePath(`electron-${VERSION}-${process.platform}-${process.arch}`);

const failureMark = (): string => `${officialFolder()}.failed`;

export const hasOfficial = (): boolean => existsSync(officialFolder());

export const downloadFailedToday = async (): Promise<boolean> =>
  (await ageOf(failureMark())) < DAY_MS;

/** Aborts once nothing in `folder` has changed for a while, so a slow link may take its time. */
function watchForStall(folder: string): { signal: AbortSignal; stop: () => void } {
  const controller = new AbortController();
  let last = '';
  let quietSeconds = 0;
  const timer = setInterval(() => {
    try {
      const now = fingerprint([folder]);
      quietSeconds = now === last ? quietSeconds + 1 : 0;
      last = now;
    } catch {
      // A folder vanished while it was being listed, which is progress too.
      quietSeconds = 0;
    }
    if (quietSeconds >= STALL_SECONDS) controller.abort();
  }, 1000);
  return { signal: controller.signal, stop: () => clearInterval(timer) };
}

/** Runs a copy of the package's own installer, which knows the checksums, mirrors and proxies. */
async function install(scratch: string): Promise<string> {
  const source = path.dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  for (const file of ['install.js', 'package.json', 'checksums.json'])
    await cp(path.join(source, file), path.join(scratch, file));
  const temp = path.join(scratch, 'temp');
  await mkdir(temp);
  const modules = [path.join(source, 'node_modules'), path.dirname(source)].join(path.delimiter);
  const env = { ...process.env, NODE_PATH: modules, TMPDIR: temp, TEMP: temp };
  const { signal, stop } = watchForStall(scratch);
  try {
    await promisify(execFile)(process.execPath, ['install.js'], { cwd: scratch, env, signal });
  } catch (error) {
    const reason = signal.aborted
      ? `nothing arrived for ${STALL_SECONDS} seconds`
      : (error as { stderr?: string }).stderr?.trim().split('\n')[0];
    throw new Error(`Could not download Electron ${VERSION}: ${reason ?? 'unknown cause'}.`, {
      cause: error,
    });
  } finally {
    stop();
  }
  return path.join(scratch, 'dist');
}

export async function downloadOfficial(): Promise<void> {
  console.error(`Downloading Electron ${VERSION}…`);
  try {
    await fillOnce(officialFolder(), install);
  } catch (error) {
    await writeFile(failureMark(), '');
    throw error;
  }
}
