import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import path from 'node:path';
import { isRoot } from './system';

const SETUID = 0o4000;
const PATIENCE_MS = 20_000;
/** Chromium's last words when it can build its sandbox neither way. */
const NO_SANDBOX = /SUID sandbox helper|No usable sandbox|Failed to move to new namespace/;

const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

function wayOut(helper: string): string {
  const { uid, mode = 0 } = statSync(helper, { throwIfNoEntry: false }) ?? {};
  if (uid === 0 && mode & SETUID)
    return (
      `${helper} is setuid root, to no effect: its disk may be mounted nosuid. ` +
      'Copy its folder to another disk, and name the copy with ELECTRON_OVERRIDE_DIST_PATH.'
    );
  const command = `sudo chown root:root ${quoted(helper)} && sudo chmod 4755 ${quoted(helper)}`;
  return `Let it use its own helper instead, once for each version of Electron:\n\n  ${command}\n`;
}

/**
 * Throws, with the way out, where Electron would abort for want of a sandbox. Electron itself is
 * asked, because AppArmor grants user namespaces program by program. `args` are the user's.
 */
export function ensureSandbox(executable: string, args: readonly string[]): void {
  if (process.platform !== 'linux' || isRoot()) return;
  const switches = args.filter((arg) => /^--[a-z-]+-sandbox$/.test(arg));
  const { status, stderr, error } = spawnSync(executable, ['--version', ...switches], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    encoding: 'utf8',
    timeout: PATIENCE_MS,
  });
  if (error || status === 0 || !NO_SANDBOX.test(stderr)) return;
  throw new Error(
    'Electron cannot build its sandbox: this system restricts user namespaces, as Ubuntu 24.04 does. ' +
      wayOut(path.join(path.dirname(executable), 'chrome-sandbox')),
  );
}
