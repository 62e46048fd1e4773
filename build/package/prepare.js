// npm's `prepare` script. It builds what `npm pack` and an install from git put in the package, and
// does nothing when npm installs a checkout's own dependencies. It is plain JavaScript because tsx
// may not be there yet.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';

const ROOT = path.resolve(import.meta.dirname, '../..');
const { env } = process;
const isGlobal = env.npm_config_global === 'true' || env.npm_config_location === 'global';

/** Settings that are meant for the install around this script, and would derail one inside it. */
const OUTER_SETTINGS = /^(npm_config_(global|location|prefix|allow_scripts|dry_run)|CAIRN_DIST)$/i;

const leadsHere = (folder) => existsSync(folder) && realpathSync(folder) === realpathSync(ROOT);

function runNode(...args) {
  const own = Object.entries(env).filter(([name]) => !OUTER_SETTINGS.test(name));
  // Standard output is left to npm, whose callers read the tarball's name there.
  const options = { cwd: ROOT, env: Object.fromEntries(own), stdio: ['ignore', 2, 2] };
  if (spawnSync(process.execPath, args, options).status !== 0) process.exit(1);
}

/**
 * To prepare a clone for `npm install -g GIT_URL`, npm 11 runs a second install that inherits -g.
 * That puts a link to the clone, soon to be deleted, in the place of the package's folder
 * (https://github.com/npm/cli/issues/9406). It would take the dependencies with it, but npm unpacks
 * them only later for a package that has `bundleDependencies`, which is why ours has one.
 */
function undoLinkToClone() {
  const lib = process.platform === 'win32' ? '' : 'lib';
  const folder = path.join(env.npm_config_global_prefix, lib, 'node_modules', env.npm_package_name);
  if (!leadsHere(folder)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

const installsCheckout =
  !isGlobal && /^(ci|install)/.test(env.npm_command) && leadsHere(env.npm_config_local_prefix);

if (!installsCheckout) {
  if (isGlobal && env._PACOTE_NO_PREPARE_) undoLinkToClone();
  if (!existsSync(path.join(ROOT, 'node_modules/tsx')))
    runNode(env.npm_execpath, 'install', '--include=dev', '--ignore-scripts', '--no-save');
  runNode('--import', 'tsx', 'build/package/build-package.ts');
}
