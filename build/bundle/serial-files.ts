import { cp, readdir } from 'node:fs/promises';
import path from 'node:path';
import type { Plugin } from 'esbuild';
import { ROOT } from '../paths';

const PREBUILDS = path.join(ROOT, 'node_modules/@serialport/bindings-cpp/prebuilds');
const FOLDER = 'serial';

/** Puts the serial driver's native builds for this system, in all architectures, beside the bundle. */
export const serialFilesPlugin = (): Plugin => ({
  name: 'serial-files',
  setup(build): void {
    // The package looks for them in its own folder, which a bundle does not have.
    build.onLoad({ filter: /bindings-cpp[\\/]dist[\\/]serialport-bindings\.js$/ }, (file) => ({
      contents: `exports.binding = require('node-gyp-build')(require('path').join(__dirname, '${FOLDER}'));`,
      resolveDir: path.dirname(file.path),
    }));
    build.onEnd(async () => {
      const target = path.join(build.initialOptions.outdir ?? '', FOLDER, 'prebuilds');
      for (const name of await readdir(PREBUILDS))
        if (name.startsWith(`${process.platform}-`))
          await cp(path.join(PREBUILDS, name), path.join(target, name), { recursive: true });
    });
  },
});
