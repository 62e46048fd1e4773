import { once } from 'node:events';
import os from 'node:os';
import { onStop } from '../script';
import { spawnDesktop, type DesktopOptions } from './launch';

/** Runs the app until it ends, passes on requests to stop, and gives its exit code. */
export async function runDesktop(
  args: readonly string[],
  options: DesktopOptions,
): Promise<number> {
  const desktop = await spawnDesktop(args, options);
  onStop((signal) => {
    // A terminal sends Ctrl+C to Electron too, and a second one would end it without saving.
    const arrivesAnyway = signal === 'SIGINT' && process.stdin.isTTY;
    if (!arrivesAnyway) desktop.kill(signal);
  });
  const [code, signal] = (await once(desktop, 'exit')) as [number, null] | [null, NodeJS.Signals];
  return signal === null ? code : 128 + os.constants.signals[signal];
}
