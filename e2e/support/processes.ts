import { execFileSync } from 'node:child_process';
import path from 'node:path';

/** Kills a process that leads a group, with all that it started. Windows has no groups. */
export function killTree(pid: number): void {
  if (process.platform === 'win32') execFileSync('taskkill', ['/pid', String(pid), '/t', '/f']);
  else process.kill(-pid, 'SIGKILL');
}

/** The program and arguments to start without a shell. On Windows, npm and scripts need Node named. */
export function commandFor(program: string, args: string[]): [program: string, args: string[]] {
  if (process.platform !== 'win32') return [program, args];
  const npm = path.join(path.dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
  const script = program === 'npm' ? npm : program;
  return script.endsWith('.js') ? [process.execPath, [script, ...args]] : [program, args];
}
