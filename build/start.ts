import { buildTargets } from './bundle/build-targets';
import { runDesktop } from './runtime/foreground';
import { runScript } from './script';

runScript(async () => {
  await buildTargets(['main', 'renderer']);
  // npm runs scripts in the package's folder, and leaves the user's own in INIT_CWD.
  process.exitCode = await runDesktop(process.argv.slice(2), { cwd: process.env.INIT_CWD });
});
