import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Runs the named npm scripts side by side, and fails if any does. */
const codes = await Promise.all(
  process.argv.slice(2).map(async (script) => {
    const child = spawn(`npm run ${script}`, { shell: true, stdio: 'inherit' });
    return ((await once(child, 'exit')) as [number | null])[0];
  }),
);
process.exitCode = codes.every((code) => code === 0) ? 0 : 1;
