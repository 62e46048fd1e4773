import { spawn } from 'node:child_process';
import type { Readable } from 'node:stream';

export interface VirtualDisplay {
  /** The value for DISPLAY. */
  readonly name: string;
  stop(): void;
}

/** The shell ends Xvfb when its input closes, which happens even if this process is killed. */
const SUPERVISOR = `
  Xvfb -displayfd 3 -screen 0 1920x1200x24 -nolisten tcp -noreset &
  exec 3>&-
  read -r _
  kill $!`;

/** Starts Xvfb on a free display number. It ends with this process at the latest. */
export function startVirtualDisplay(): Promise<VirtualDisplay> {
  // Detached, so that Ctrl+C does not take the display from an app that is still saving.
  const shell = spawn('sh', ['-c', SUPERVISOR], {
    detached: true,
    stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
  });
  const stop = (): void => void shell.stdin?.destroy();

  return new Promise((resolve, reject) => {
    let log = '';
    let number = '';
    shell.on('error', reject);
    shell.stderr?.on('data', (data: Buffer) => (log += data.toString()));
    (shell.stdio[3] as Readable)
      .on('data', (data: Buffer) => {
        number += data.toString();
        if (number.endsWith('\n')) resolve({ name: `:${number.trim()}`, stop });
      })
      .on('end', () => {
        if (number.endsWith('\n')) return;
        stop();
        shell.on('close', () => reject(new Error(`Xvfb did not start:\n${log}`)));
      });
  });
}
