import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { buildTargets } from '../bundle/build-targets';
import { spawnDesktop } from '../runtime/launch';
import { resolveRuntime } from '../runtime/resolve';
import { isRunning, Server } from '../runtime/server';
import { onStop, runScript } from '../script';
import { demoNotes } from './notes';

/** The profiles are thrown away, so there is nothing to wait for. */
async function discard(desktop: ChildProcess): Promise<void> {
  if (!isRunning(desktop)) return;
  desktop.kill('SIGKILL');
  await once(desktop, 'exit');
}

runScript(async () => {
  await buildTargets();
  await resolveRuntime();
  const interrupted = new Promise(onStop);
  const folder = await mkdtemp(path.join(os.tmpdir(), 'cairn-demo-'));
  const server = new Server(path.join(folder, 'server'));
  const desktops: ChildProcess[] = [];
  try {
    await server.start();
    const north = await server.addUser('north-crew', 'moderator');
    const south = await server.addUser('south-crew', 'editor');
    const notes = demoNotes();
    await server.seed(north, notes);

    const exits: Promise<unknown[]>[] = [];
    for (const { name, invite } of [north, south]) {
      const args = ['--profile', path.join(folder, name)];
      const desktop = await spawnDesktop(args, { env: { CAIRN_INVITE: invite } });
      desktops.push(desktop);
      exits.push(once(desktop, 'exit'));
    }
    console.log(
      `Two desktops, ${north.name} and ${south.name}, share ${notes.length} made-up notes ` +
        `through ${server.url}.\nEdit in one window and watch the other. ` +
        'Close both, or press Ctrl+C, to end the demo and delete its data.',
    );
    await Promise.race([Promise.all(exits), interrupted]);
    if (desktops.some((desktop) => desktop.exitCode)) throw new Error('A desktop failed.');
  } finally {
    await Promise.all([...desktops.map(discard), server.kill()]);
    await rm(folder, { recursive: true, force: true, maxRetries: 10 });
  }
});
