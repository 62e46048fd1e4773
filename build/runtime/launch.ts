import { spawn, type ChildProcess } from 'node:child_process';
import { DIST } from '../paths';
import { startVirtualDisplay } from './display';
import { resolveRuntime } from './resolve';
import { ensureSandbox } from './sandbox';
import { hasDisplay, isRoot } from './system';

export type Environment = Record<string, string>;

/** What it takes to run Electron once on this machine. */
export interface Launch {
  readonly executable: string;
  readonly switches: readonly string[];
  readonly env: Environment;
  /** Call it when Electron has ended. */
  readonly release: () => void;
}

/** Machines with no display have no GPU to draw the map with, and often a tiny /dev/shm. */
const VIRTUAL_DISPLAY_SWITCHES = [
  '--ozone-platform=x11',
  '--disable-gpu',
  '--disable-dev-shm-usage',
];

/** `args` are those that Electron will be given besides. */
export async function prepareLaunch(
  extraEnv: Environment = {},
  args: readonly string[] = [],
): Promise<Launch> {
  const { executable } = await resolveRuntime();
  ensureSandbox(executable, args);
  const display = hasDisplay() ? null : await startVirtualDisplay();
  const env = { ...(process.env as Environment), ...extraEnv };
  // The terminals of some editors set this, and Electron would then run as plain Node.
  delete env.ELECTRON_RUN_AS_NODE;
  if (display) env.DISPLAY = display.name;
  return {
    executable,
    // Chromium refuses to run its sandbox as root.
    switches: [...(isRoot() ? ['--no-sandbox'] : []), ...(display ? VIRTUAL_DISPLAY_SWITCHES : [])],
    env,
    release: () => display?.stop(),
  };
}

export interface DesktopOptions {
  /** The app's folder, if it is not this checkout's build. */
  readonly app?: string;
  readonly cwd?: string;
  readonly env?: Environment;
}

/** Runs the built app in this terminal. */
export async function spawnDesktop(
  args: readonly string[],
  options: DesktopOptions = {},
): Promise<ChildProcess> {
  const { executable, switches, env, release } = await prepareLaunch(options.env, args);
  if (!hasDisplay()) console.error('There is no display, so Cairn runs on Xvfb:', env.DISPLAY);
  const child = spawn(executable, [options.app ?? DIST, ...switches, ...args], {
    cwd: options.cwd,
    env,
    stdio: 'inherit',
  });
  return child.once('exit', release);
}
