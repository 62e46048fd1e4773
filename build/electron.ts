import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { prepareLaunch } from './runtime/launch';
import { runScript } from './script';

// Runs any main script on the resolved runtime: electron.ts SCRIPT [ARGUMENT…]
runScript(async () => {
  const { executable, switches, env, release } = await prepareLaunch();
  const child = spawn(executable, [...process.argv.slice(2), ...switches], {
    env,
    stdio: 'inherit',
  });
  const [code] = (await once(child, 'exit').finally(release)) as [number | null];
  process.exitCode = code ?? 1;
});
