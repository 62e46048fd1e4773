import { renameSync } from 'node:fs';
import { open, rename, stat } from 'node:fs/promises';
import { setTimeout as wait } from 'node:timers/promises';

/*
 * Windows renames nothing while another program has either file open, as a virus scanner or the
 * search indexer does for a moment after every write. So every rename goes through here.
 */

/** In milliseconds: about five seconds in all. */
const PAUSES = [10, 20, 50, 100, 200, 400, 800, 1000, 1000, 1500];
/** For a caller that holds up its thread meanwhile. */
const SHORT_PAUSES = PAUSES.slice(0, 6);

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

const mayBeHeld = (error: unknown): boolean =>
  process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error));

/** Fails with `EBUSY` if another program goes on holding the file that is to be replaced. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (let tries = 0; ; tries++)
    try {
      await rename(from, to);
      return;
    } catch (error) {
      if (!mayBeHeld(error)) throw error;
      const pause = PAUSES[tries];
      if (pause === undefined)
        throw (await isHeld(to)) ? Object.assign(error as Error, { code: 'EBUSY' }) : error;
      await wait(pause);
    }
}

export function renamePatientlySync(from: string, to: string): void {
  for (const pause of SHORT_PAUSES)
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!mayBeHeld(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  renameSync(from, to);
}

/** A rename is refused in the same words for a file in use and a protected one. Opening it is not. */
async function isHeld(path: string): Promise<boolean> {
  try {
    if (!(await stat(path)).isFile()) return false;
    await (await open(path, 'r+')).close();
    return true;
  } catch (error) {
    return codeOf(error) === 'EBUSY';
  }
}
