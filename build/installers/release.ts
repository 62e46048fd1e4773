import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Configuration } from 'electron-builder';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT } from '../paths';
import { FALLBACK_NOTICE } from '../runtime/fallback';
import type { Runtime } from '../runtime/resolve';
import type { Options } from './options';

/** One run of `npm run dist`. */
export interface Release {
  readonly config: Configuration;
  readonly version: string;
  readonly electronVersion: string;
  /** An unpacked Electron. Without one, electron-builder downloads the official release. */
  readonly electronFolder: string | undefined;
  /** Set for a test build. */
  readonly warning: string | undefined;
  readonly compress: boolean;
  readonly out: string;
  /** For files that are not kept. */
  readonly scratch: string;
}

/** Official downloads have a `version` file, and the fallback has none. */
async function versionOf({ source, folder }: Runtime): Promise<string> {
  const text =
    source === 'fallback'
      ? FALLBACK_NOTICE
      : await readFile(path.join(folder, 'version'), 'utf8').catch(() => '');
  const version = /\d+\.\d+\.\d+/.exec(text)?.[0];
  if (version) return version;
  throw new Error(`${folder} has no “version” file. Use an Electron as it was downloaded.`);
}

export async function planRelease(
  config: Configuration,
  options: Options,
  runtime: Runtime | undefined,
): Promise<Omit<Release, 'scratch'>> {
  const electronVersion = runtime ? await versionOf(runtime) : manifest.devDependencies.electron;
  const isTestBuild = runtime?.source === 'fallback';
  return {
    config,
    // As a pre-release, it is replaced by the real build of the same version.
    version: isTestBuild ? `${options.version}-test` : options.version,
    electronVersion,
    electronFolder: runtime?.folder,
    warning: isTestBuild
      ? `TEST BUILD on Electron ${electronVersion}, old and repacked by a third party. Do not roll it out.`
      : undefined,
    compress: options.compress,
    out: options.out ?? path.resolve(ROOT, config.directories?.output ?? 'release'),
  };
}
