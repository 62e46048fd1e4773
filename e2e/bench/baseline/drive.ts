import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { build } from 'esbuild';
import { inBatches } from '../../../app/shared/batches';
import { MAX_PULL_NOTES } from '../../../app/shared/sync/protocol';
import type { Desktop } from '../../support/desktop';
import type { Stage } from '../../support/stage';
import type { Step } from '../desktop/desktop';
import type { BaselineFigure } from '../desktop/report';
import { sinceLaunch } from '../desktop/stopwatch';
import { wordOf } from '../desktop/words';
import type { BenchOptions, Figures } from '../figures';
import { generateRecords, TENTH } from '../notes';
import type { Baseline } from './page';

/** Plain RxDB on Dexie in the same Electron: one document for each note, with strict durability. */
export async function benchBaseline(
  stage: Stage,
  { notes, baseline: rounds }: BenchOptions,
  wants: (step: Step) => boolean,
  figures: Figures<BaselineFigure>,
): Promise<void> {
  const appPath = await buildApp(stage.folder('baseline'));
  const pages = [...inBatches(generateRecords(notes), MAX_PULL_NOTES)].map((records) =>
    JSON.stringify(
      records.map((note) => ({ ...note, tags: note.tags.map(([key, value]) => ({ key, value })) })),
    ),
  );
  // The pages are ready-made, so the baseline's server costs it next to nothing.
  const server = http.createServer((request, response) => {
    response.setHeader('access-control-allow-origin', '*');
    response.end(pages[Number(request.url?.slice(1))] ?? '[]');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const alone = async (round: number): Promise<void> => {
    const desktop = await stage.launchDesktop({ appPath });
    figures.add('import', await call(desktop, 'import', url, pages.length));
    await desktop.quit();
    await desktop.launch({ appPath });
    figures.add('launch', await sinceLaunch(desktop, { body: `^${notes} notes$` }));
    const word = wants('search') ? wordOf(round) : '';
    for (let typed = 1; typed <= word.length; typed++)
      figures.add('search', await call(desktop, 'search', word.slice(0, typed)));
    if (wants('tag')) {
      const [tag, undo] = await call(desktop, 'tagAndUndo', TENTH.key, TENTH.value);
      figures.add('tag', tag);
      figures.add('undo', undo);
    }
    await desktop.quit();
  };
  try {
    for (let round = 0; round < rounds; round++) {
      if ((['import', 'launch', 'search', 'tag'] as const).some(wants)) await alone(round);
      if (!wants('sync')) continue;
      const desktop = await stage.launchDesktop({ appPath });
      figures.add('sync', await call(desktop, 'sync', url, MAX_PULL_NOTES, notes));
      await desktop.quit();
    }
  } finally {
    server.close().closeAllConnections();
  }
}

const call = <Name extends keyof Baseline>(
  { page }: Desktop,
  name: Name,
  ...args: Parameters<Baseline[Name]>
): Promise<Awaited<ReturnType<Baseline[Name]>>> =>
  page.evaluate(`baseline.${name}(...${JSON.stringify(args)})`);

async function buildApp(folder: string): Promise<string> {
  const common = { absWorkingDir: import.meta.dirname, outdir: folder, bundle: true, minify: true };
  await Promise.all([
    build({ ...common, entryPoints: ['main.ts'], platform: 'node', external: ['electron'] }),
    build({ ...common, entryPoints: ['page.ts'], define: { global: 'globalThis' } }),
    writeFile(path.join(folder, 'package.json'), '{ "name": "baseline", "main": "main.js" }'),
    writeFile(
      path.join(folder, 'index.html'),
      '<!doctype html><meta charset="utf-8"><script defer src="page.js"></script><body>',
    ),
  ]);
  return folder;
}
