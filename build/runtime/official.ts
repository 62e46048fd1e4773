import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { cp, mkdir, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';
import manifest from '../../package.json' with { type: 'json' };
import { messageOf } from '../../app/shared/notes/text';
import { fingerprint } from '../bundle/fingerprint';
import { ageOf, cachePath, DAY_MS, fillOnce } from './cache';
import { runNpm } from './npm';
import { proxyVariables } from './proxy';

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

/** The `electron` package of a checkout. An installed Cairn has none, or another project's. */
function findPackage(): string | undefined {
  const folders = createRequire(import.meta.url).resolve.paths('electron') ?? [];
  const isOurs = (file: string): boolean =>
    existsSync(file) &&
    (JSON.parse(readFileSync(file, 'utf8')) as { version: string }).version === VERSION;
  return folders
    .map((folder) => path.join(folder, 'electron'))
    .find((folder) => isOurs(path.join(folder, 'package.json')));
}

async function fetchPackage(scratch: string): Promise<string> {
  const project = path.join(scratch, 'project');
  await mkdir(project);
  await writeFile(
    path.join(project, 'package.json'),
    JSON.stringify({ dependencies: { electron: VERSION } }),
  );
  // The package asks for a newer Node than its installer needs.
  const flags = ['--no-engine-strict', '--no-audit', '--fetch-retries=0'];
  await runNpm(project, 'install', ...flags).catch((error: unknown) => {
    throw failure(`npm could not fetch its installer (${firstComplaint(error)})`, error);
  });
  return path.join(project, 'node_modules', 'electron');
}

const firstComplaint = (error: unknown): string =>
  (error as { stderr?: string }).stderr?.trim().split('\n')[0] || messageOf(error);

const failure = (reason: string, cause: unknown): Error =>
  new Error(`Could not download Electron ${VERSION}: ${reason}.`, { cause });

/** Runs a copy of the package's own installer, which knows the checksums and mirrors. */
async function install(scratch: string): Promise<string> {
  const source = findPackage() ?? (await fetchPackage(scratch));
  for (const file of ['install.js', 'package.json', 'checksums.json'])
    await cp(path.join(source, file), path.join(scratch, file));
  const temp = path.join(scratch, 'temp');
  await mkdir(temp);
  const modules = [path.join(source, 'node_modules'), path.dirname(source)].join(path.delimiter);
  const env = {
    ...process.env,
    ...proxyVariables(process.env),
    NODE_PATH: modules,
    TMPDIR: temp,
    TEMP: temp,
  };
  const { signal, stop } = watchForStall(scratch);
  try {
    await promisify(execFile)(process.execPath, ['install.js'], { cwd: scratch, env, signal });
  } catch (error) {
    const stalled = `nothing arrived for ${STALL_SECONDS} seconds`;
    throw failure(signal.aborted ? stalled : firstComplaint(error), error);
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
