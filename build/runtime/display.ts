import { spawn } from 'node:child_process';
import type { Readable } from 'node:stream';

export interface VirtualDisplay {
  /** The value for DISPLAY. */
  readonly name: string;
  stop(): void;
}

/** Starts Xvfb on a free display number. It ends with this process at the latest. */
export function startVirtualDisplay(): Promise<VirtualDisplay> {
  const args = ['-displayfd', '3', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'];
  // Detached, so that Ctrl+C does not take the display from an app that is still saving.
  const xvfb = spawn('Xvfb', args, { detached: true, stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
  const stop = (): void => {
    process.off('exit', stop);
    xvfb.kill();
  };
  process.on('exit', stop);

  return new Promise((resolve, reject) => {
    let log = '';
    let number = '';
    xvfb.stderr?.on('data', (data: Buffer) => (log += data.toString()));
    (xvfb.stdio[3] as Readable).on('data', (data: Buffer) => {
      number += data.toString();
      if (number.endsWith('\n')) resolve({ name: `:${number.trim()}`, stop });
    });
    xvfb.on('error', reject);
    xvfb.on('close', () => reject(new Error(`Xvfb did not start:\n${log}`)));
  });
}
