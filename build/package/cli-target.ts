import { chmod, copyFile } from 'node:fs/promises';
import path from 'node:path';
import { build as esbuild, type BuildOptions } from 'esbuild';
import manifest from '../../package.json' with { type: 'json' };
import { Contents } from '../bundle/contents';
import { buildGdalWorker } from '../bundle/gdal-worker';
import { mapFilesPlugin } from '../bundle/map-files';
import type { Target } from '../bundle/targets';
import { ROOT } from '../paths';

const LOADER = 'fallback-loader.cjs';

/** Bundled CommonJS packages call `require` for Node's own modules, and look beside themselves. An ES module has neither name. */
const REQUIRE =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url); const __dirname = import.meta.dirname;";

/** The `cairn` command. It leaves the `dependencies` to npm, and bundles everything else. */
export const cliTarget = (common: BuildOptions): Target => ({
  name: 'cli',
  sources: [
    'app/cli',
    'app/server',
    'app/formats',
    'app/shared',
    'build/runtime',
    'build/package',
    'build/script.ts',
  ],
  async build(outdir) {
    const { metafile } = await esbuild({
      ...common,
      entryPoints: ['app/cli/cairn.ts'],
      outdir,
      format: 'esm',
      splitting: true,
      external: Object.keys(manifest.dependencies),
      banner: { js: REQUIRE },
      plugins: [mapFilesPlugin()],
      metafile: true,
    });
    await buildGdalWorker(common, outdir);
    const contents = new Contents();
    contents.addMetafile(metafile);
    await contents.write(outdir);
    await copyFile(path.join(ROOT, 'build/runtime', LOADER), path.join(outdir, LOADER));
    await chmod(path.join(outdir, 'cairn.js'), 0o755);
  },
});
