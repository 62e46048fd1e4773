import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const TOOL_PACKAGES = { unzip: ['unzip'], Xvfb: ['xvfb', 'xauth'] } as const;
const FONT_PACKAGE = 'fonts-dejavu-core';
const FONT_FOLDERS = ['/usr/share/fonts', '/usr/local/share/fonts'];

type Tool = keyof typeof TOOL_PACKAGES;

export interface Distribution {
  readonly id: string;
  readonly version: number;
}

export function parseOsRelease(text: string): Distribution {
  const field = (name: string): string =>
    new RegExp(`^${name}="?([^"\n]*)`, 'm').exec(text)?.[1] ?? '';
  // Rolling releases have no version, and are newer than any that has.
  return { id: field('ID'), version: Number.parseFloat(field('VERSION_ID')) || Infinity };
}

const distribution = (): Distribution =>
  parseOsRelease(existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '');

/** Debian 13 and Ubuntu 24.04 renamed the libraries that moved to a 64-bit time_t. */
export function libraryPackages({ id, version }: Distribution): string[] {
  const suffix = version >= (id === 'ubuntu' ? 24 : 13) ? 't64' : '';
  return [`libgtk-3-0${suffix}`, 'libnss3', `libasound2${suffix}`, 'libgbm1'];
}

export const isRoot = (): boolean => process.getuid?.() === 0;

const hasTool = (tool: string): boolean =>
  (process.env.PATH ?? '').split(path.delimiter).some((dir) => existsSync(path.join(dir, tool)));

const hasFonts = (): boolean =>
  FONT_FOLDERS.some((folder) => existsSync(folder) && readdirSync(folder).length > 0);

function lacksLibraries(executable: string): boolean {
  const result = spawnSync('ldd', [executable], { encoding: 'utf8' });
  return !result.error && result.stdout.includes('=> not found');
}

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Without an executable to examine, the libraries count as missing. */
function missingPackages(executable?: string): string[] {
  return [
    ...(!executable || lacksLibraries(executable) ? libraryPackages(distribution()) : []),
    ...(hasDisplay() || hasTool('Xvfb') ? [] : TOOL_PACKAGES.Xvfb),
    ...(hasFonts() ? [] : [FONT_PACKAGE]),
  ];
}

/** Installs Debian packages as root, or says how to. `needer` is what the message says they are for. */
export function install(packages: readonly string[], needer = 'Electron'): void {
  const steps = [['update'], ['install', '-y', '--no-install-recommends', ...packages]];
  const command = steps.map((step) => `${isRoot() ? '' : 'sudo '}apt-get ${step.join(' ')}`);
  const advice = `On Debian or Ubuntu, run:\n\n  ${command.join(' && ')}\n`;
  if (!isRoot() || !['debian', 'ubuntu'].includes(distribution().id))
    throw new Error(`${needer} needs system packages that are missing. ${advice}`);

  console.error(`Installing ${packages.join(', ')}…`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const step of steps) {
    const args = ['-qq', '-o', 'DPkg::Lock::Timeout=120', ...step];
    if (spawnSync('apt-get', args, { env, stdio: ['ignore', 2, 2] }).status !== 0)
      throw new Error(`Could not install the system packages that ${needer} needs. ${advice}`);
  }
}

/** Asks for everything else that Electron will need as well, so that one command is enough. */
export function ensureTool(tool: Tool): void {
  if (!hasTool(tool)) install([...new Set([...TOOL_PACKAGES[tool], ...missingPackages()])]);
}

/** Sees to Electron's libraries, a font, and Xvfb where there is no display. */
export function ensureSystemPackages(executable: string): void {
  if (process.platform !== 'linux') return;
  const packages = missingPackages(executable);
  if (packages.length > 0) install(packages);
}
