import { once } from 'node:events';
import os from 'node:os';
import { buildTargets } from './bundle/build-targets';
import { spawnDesktop } from './runtime/launch';
import { onStop, runScript } from './script';

runScript(async () => {
  await buildTargets(['main', 'renderer']);
  // npm runs scripts in the package's folder, and leaves the user's own in INIT_CWD.
  const desktop = await spawnDesktop(process.argv.slice(2), { cwd: process.env.INIT_CWD });
  onStop((signal) => {
    // A terminal sends Ctrl+C to Electron too, and a second one would end it without saving.
    const arrivesAnyway = signal === 'SIGINT' && process.stdin.isTTY;
    if (!arrivesAnyway) desktop.kill(signal);
  });
  const [code, signal] = (await once(desktop, 'exit')) as [number, null] | [null, NodeJS.Signals];
  process.exitCode = signal === null ? code : 128 + os.constants.signals[signal];
});
