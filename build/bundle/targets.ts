import { copyFile, readdir } from 'node:fs/promises';
import path from 'node:path';
import { build as esbuild, type BuildOptions } from 'esbuild';
import { cliTarget } from '../package/cli-target';
import { ROOT } from '../paths';
import { Contents } from './contents';
import { buildGdalWorker } from './gdal-worker';
import { mapFilesPlugin } from './map-files';
import { serialFilesPlugin } from './serial-files';
import { worldOverviewPlugin } from './world-overview';

/** One folder of the output. */
export interface Target {
  readonly name: string;
  /** The folders whose files decide whether it is up to date. */
  readonly sources: readonly string[];
  build(outdir: string): Promise<void>;
}

const ESBUILD = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  target: 'node20.18',
  sourcemap: true,
  logLevel: 'warning',
} as const satisfies BuildOptions;

async function findWorkers(): Promise<{ in: string; out: string }[]> {
  const folder = path.join(ROOT, 'app/main');
  return (await readdir(folder, { recursive: true }))
    .filter((file) => file.endsWith('.worker.ts'))
    .map((file) => ({ in: path.join(folder, file), out: path.basename(file, '.ts') }));
}

async function buildMain(outdir: string): Promise<void> {
  const options: BuildOptions = {
    ...ESBUILD,
    outdir,
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    external: ['electron'],
  };
  const main = await esbuild({
    ...options,
    metafile: true,
    entryPoints: [{ in: 'app/main/main.ts', out: 'main' }, ...(await findWorkers())],
    plugins: [mapFilesPlugin(), serialFilesPlugin()],
    define: { 'import.meta.dirname': '__dirname' },
  });
  // A sandboxed preload has no Node modules; as a browser bundle, importing one fails the build.
  const preload = await esbuild({
    ...options,
    metafile: true,
    entryPoints: ['app/main/preload.ts'],
    platform: 'browser',
    target: 'chrome130',
    sourcemap: false,
  });
  await buildGdalWorker(ESBUILD, outdir);
  await copyFile(path.join(ROOT, 'build/icons/512x512.png'), path.join(outdir, 'icon.png'));
  const contents = new Contents();
  for (const { metafile } of [main, preload]) contents.addMetafile(metafile);
  await contents.write(outdir);
}

async function buildRenderer(outDir: string): Promise<void> {
  // Any other value would bundle React's development build.
  process.env.NODE_ENV = 'production';
  const { build: vite } = await import('vite');
  const { default: react } = await import('@vitejs/plugin-react');
  const contents = new Contents();
  await vite({
    configFile: false,
    root: path.join(ROOT, 'app/renderer'),
    logLevel: 'warn',
    plugins: [react(), worldOverviewPlugin(), contents.vitePlugin()],
    worker: { format: 'es', plugins: () => [contents.vitePlugin()] },
    build: {
      outDir,
      emptyOutDir: false,
      target: 'chrome130',
      // The content security policy allows neither data: fonts nor inline scripts.
      assetsInlineLimit: 0,
      modulePreload: { polyfill: false },
      reportCompressedSize: false,
      // Chunks come from the local disk, so Vite's limit for the web does not apply.
      chunkSizeWarningLimit: 4000,
    },
  });
  await contents.write(outDir);
}

export const TARGETS: readonly Target[] = [
  { name: 'main', sources: ['app/main', 'app/formats', 'app/shared'], build: buildMain },
  { name: 'renderer', sources: ['app/renderer', 'app/shared'], build: buildRenderer },
  cliTarget(ESBUILD),
];
