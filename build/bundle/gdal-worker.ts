import path from 'node:path';
import { build as esbuild, type BuildOptions } from 'esbuild';

/** Every bundle that reads files looks for this beside itself. GDAL itself is never bundled. */
export async function buildGdalWorker(common: BuildOptions, outdir: string): Promise<void> {
  await esbuild({
    ...common,
    entryPoints: ['app/formats/gdal/worker/gdal.worker.ts'],
    outfile: path.join(outdir, 'gdal.worker.cjs'),
    format: 'cjs',
  });
}
