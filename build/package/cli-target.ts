import { chmod } from 'node:fs/promises';
import path from 'node:path';
import { build as esbuild, type BuildOptions } from 'esbuild';
import manifest from '../../package.json' with { type: 'json' };
import type { Target } from '../bundle/targets';

/** The `cairn` command. It leaves the `dependencies` to npm, and bundles everything else. */
export const cliTarget = (common: BuildOptions): Target => ({
  name: 'cli',
  sources: ['app/cli', 'app/server', 'app/formats', 'app/shared'],
  async build(outdir) {
    await esbuild({
      ...common,
      entryPoints: ['app/cli/cairn.ts'],
      outdir,
      format: 'esm',
      splitting: true,
      external: Object.keys(manifest.dependencies),
    });
    await chmod(path.join(outdir, 'cairn.js'), 0o755);
  },
});
