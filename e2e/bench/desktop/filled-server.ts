import { existsSync } from 'node:fs';
import { cp, rename } from 'node:fs/promises';
import path from 'node:path';
import { inBatches } from '../../../app/shared/batches';
import type { Server } from '../../../build/runtime/server';
import type { Stage } from '../../support/stage';
import type { BenchOptions } from '../figures';
import { generateRecords } from '../notes';

export async function startFilledServer(
  stage: Stage,
  { notes, cache }: Pick<BenchOptions, 'notes' | 'cache'>,
): Promise<Server> {
  const server = await stage.startServer();
  const kept = cache && path.join(cache, `server-${notes}`);
  if (kept && existsSync(kept)) {
    await server.stop();
    await cp(kept, server.dataDir, { recursive: true });
  } else {
    console.error('Filling the server…');
    const importer = await server.addUser('importer');
    for (const batch of inBatches(generateRecords(notes), 2000)) await server.seed(importer, batch);
    await server.stop();
    if (kept) {
      await cp(server.dataDir, `${kept}.partial`, { recursive: true });
      await rename(`${kept}.partial`, kept);
    }
  }
  await server.start();
  return server;
}
