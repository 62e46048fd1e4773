import { copyFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Plugin } from 'esbuild';

const WASM = 'node-sqlite3-wasm.wasm';

/** The SQLite library, which reads MBTiles and writes GeoPackages, looks for its WebAssembly beside the bundle. */
export const mapFilesPlugin = (): Plugin => ({
  name: 'map-files',
  setup(build): void {
    build.onEnd(async ({ errors }) => {
      if (errors.length > 0) return;
      const library = path.dirname(createRequire(import.meta.url).resolve('node-sqlite3-wasm'));
      await copyFile(path.join(library, WASM), path.join(build.initialOptions.outdir ?? '.', WASM));
    });
  },
});
