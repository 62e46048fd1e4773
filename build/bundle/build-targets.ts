import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { renamePatiently } from '../../app/formats/files/rename';
import { messageOf } from '../../app/shared/notes/text';
import { DIST, ROOT } from '../paths';
import { fingerprint } from './fingerprint';
import { TARGETS, type Target } from './targets';

const COMMON_SOURCES = [
  'build/bundle',
  'build/icons',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
];
const STAMP = '.fingerprint';

/** Builds beside the old output and then swaps, so that a failure leaves the last good build. */
async function buildIfStale(target: Target): Promise<void> {
  const outdir = path.join(DIST, target.name);
  const sources = [...target.sources, ...COMMON_SOURCES].map((each) => path.join(ROOT, each));
  const current = fingerprint(sources);
  if (current === (await readFile(path.join(outdir, STAMP), 'utf8').catch(() => null))) return;

  const started = performance.now();
  const staging = path.join(DIST, `.${target.name}-${process.pid}`);
  try {
    await mkdir(staging, { recursive: true });
    await target.build(staging);
    await writeFile(path.join(staging, STAMP), current);
    await rm(outdir, { recursive: true, force: true });
    await renamePatiently(staging, outdir);
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  console.error(`Built ${target.name} in ${((performance.now() - started) / 1000).toFixed(1)} s`);
}

/** Makes the output an app folder, from which Electron takes the name and the version. */
async function writeAppManifest(): Promise<void> {
  const { name, productName, version, type } = manifest;
  const app = { name, productName, version, type, main: 'main/main.cjs' };
  const file = path.join(DIST, 'package.json');
  await mkdir(DIST, { recursive: true });
  await writeFile(`${file}.${process.pid}`, `${JSON.stringify(app, null, 2)}\n`);
  await renamePatiently(`${file}.${process.pid}`, file);
}

function findTarget(name: string): Target {
  const target = TARGETS.find((each) => each.name === name);
  if (target) return target;
  const known = TARGETS.map((each) => each.name).join(', ');
  throw new Error(`There is no build target “${name}”. Choose from: ${known}.`);
}

/** Builds the named targets, or all of them. One that fails does not stop the others. */
export async function buildTargets(names: readonly string[] = []): Promise<void> {
  const targets = names.length > 0 ? names.map(findTarget) : TARGETS;
  await writeAppManifest();
  const failures: string[] = [];
  for (const target of targets) {
    await buildIfStale(target).catch((error: unknown) => {
      failures.push(`Could not build ${target.name}: ${messageOf(error)}`);
    });
  }
  if (failures.length > 0) throw new Error(failures.join('\n'));
}
