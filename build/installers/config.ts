import path from 'node:path';
import { getConfig } from 'app-builder-lib/out/util/config/config.js';
import type { Configuration } from 'electron-builder';
import { ROOT } from '../paths';

export const CONFIG_FILE = path.join(ROOT, 'electron-builder.yml');

const SYSTEMS = {
  linux: { section: 'linux', name: 'Linux' },
  win32: { section: 'win', name: 'Windows' },
  darwin: { section: 'mac', name: 'macOS' },
} as const;

export type System = (typeof SYSTEMS)[keyof typeof SYSTEMS];

export interface Target {
  readonly name: string;
  /** Empty for this machine's. */
  readonly architectures: readonly string[];
}

export const loadConfig = (): Promise<Configuration> => getConfig(ROOT, CONFIG_FILE, null);

export function systemOf(platform: string): System {
  if (Object.hasOwn(SYSTEMS, platform)) return SYSTEMS[platform as keyof typeof SYSTEMS];
  throw new Error(`Installers are built on Linux, Windows and macOS, not on ${platform}.`);
}

const targetsOf = (config: Configuration, { section }: System): Target[] =>
  [config[section]?.target ?? []]
    .flat()
    .map((each) =>
      typeof each === 'string'
        ? { name: each, architectures: [] }
        : { name: each.target, architectures: [each.arch ?? []].flat() },
    );

/** The named targets, or all of the system's. `dir` is the app in a folder, with no installer. */
export function chooseTargets(
  config: Configuration,
  system: System,
  names: readonly string[],
): Target[] {
  const own = targetsOf(config, system);
  if (names.length === 0) return own;
  const known = [...own, { name: 'dir', architectures: [] }];
  return [...new Set(names.map((name) => name.toLowerCase()))].map((name) => {
    const isNamed = (target: Target): boolean => target.name.toLowerCase() === name;
    const target = known.find(isNamed);
    if (target) return target;
    const home = Object.values(SYSTEMS).find((other) => targetsOf(config, other).some(isNamed));
    const fault = home ? `“${name}” is built on ${home.name}.` : `There is no target “${name}”.`;
    throw new Error(`${fault} Here, choose from: ${known.map((each) => each.name).join(', ')}.`);
  });
}
