import { existsSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../../app/shared/notes/text';
import { canUseFallback, FALLBACK_NOTICE, fallbackFolder } from './fallback';
import { downloadFailedToday, downloadOfficial, hasOfficial, officialFolder } from './official';
import { ensureSystemPackages } from './system';

export interface Runtime {
  readonly source: 'override' | 'official' | 'fallback';
  readonly folder: string;
  readonly executable: string;
}

function runtimeIn(folder: string, source: Runtime['source']): Runtime {
  const names: Partial<Record<NodeJS.Platform, string>> = {
    darwin: 'Electron.app/Contents/MacOS/Electron',
    win32: 'electron.exe',
  };
  const executable = path.resolve(folder, names[process.platform] ?? 'electron');
  if (existsSync(executable)) return { source, folder, executable };
  const wayOut =
    source === 'override'
      ? 'Set ELECTRON_OVERRIDE_DIST_PATH to a folder with an unpacked Electron, or unset it.'
      : `Delete ${folder} and try again.`;
  throw new Error(`${executable} does not exist. ${wayOut}`);
}

async function wantsDownload(): Promise<boolean> {
  const setting = process.env.CAIRN_ELECTRON_DOWNLOAD;
  if (setting === '0') return false;
  return setting === '1' || !canUseFallback() || !(await downloadFailedToday());
}

async function findRuntime(): Promise<Runtime> {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) return runtimeIn(override, 'override');

  if (!hasOfficial() && (await wantsDownload()))
    await downloadOfficial().catch((error: unknown) => console.error(messageOf(error)));
  if (hasOfficial()) return runtimeIn(officialFolder(), 'official');

  if (canUseFallback()) return runtimeIn(await fallbackFolder(), 'fallback');
  throw new Error(
    'Electron was not downloaded, and the fallback runs only on Linux x64. Allow the download, ' +
      'set ELECTRON_MIRROR, or set ELECTRON_OVERRIDE_DIST_PATH to an unpacked Electron.',
  );
}

let resolved: Promise<Runtime> | undefined;

/** Finds or fetches an Electron that can run on this machine, once for each process. */
export function resolveRuntime(): Promise<Runtime> {
  resolved ??= findRuntime().then((runtime) => {
    if (runtime.source === 'fallback') console.error(FALLBACK_NOTICE);
    ensureSystemPackages(runtime.executable);
    return runtime;
  });
  return resolved;
}
