import { mkdir, mkdtemp, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { formatBytes } from '../../app/shared/notes/text';
import { buildTargets } from '../bundle/build-targets';
import { resolveRuntime } from '../runtime/resolve';
import { runScript } from '../script';
import { writeChecksums } from './checksums';
import { chooseTargets, loadConfig, systemOf } from './config';
import { ensureLinuxTools, isLinuxPackage, makeLinuxPackages } from './linux/packages';
import { readOptions, USAGE } from './options';
import { pack } from './pack';
import { planRelease } from './release';

async function report(out: string, names: readonly string[]): Promise<void> {
  console.log(`\nIn ${out}, with SHA256SUMS:`);
  for (const name of names)
    console.log(`${formatBytes((await stat(path.join(out, name))).size).padStart(10)}  ${name}`);
}

runScript(async () => {
  const args = process.argv.slice(2);
  if (args.includes('--help')) {
    console.log(USAGE);
    return;
  }
  // npm runs scripts in the package's folder, and leaves the user's own in INIT_CWD.
  const options = await readOptions(args, process.env.INIT_CWD ?? process.cwd());
  const config = await loadConfig();
  const system = systemOf(process.platform);
  let targets = chooseTargets(config, system, options.targets);

  const runtime = system.section === 'linux' ? await resolveRuntime() : undefined;
  if (runtime?.source === 'fallback' && options.targets.length === 0) {
    console.error('Leaving out the AppImage: like Electron, its tools are downloaded from GitHub.');
    targets = targets.filter(({ name }) => name !== 'AppImage');
  }
  const packages = targets.map(({ name }) => name).filter(isLinuxPackage);
  const others = targets.filter(({ name }) => !isLinuxPackage(name));
  ensureLinuxTools(packages);
  await buildTargets(['main', 'renderer']);

  const plan = await planRelease(config, options, runtime);
  await mkdir(plan.out, { recursive: true });
  const release = { ...plan, scratch: await mkdtemp(path.join(plan.out, '.partial-')) };
  try {
    const forBuilder = others.length > 0 ? others : chooseTargets(config, system, ['dir']);
    const app = await pack(release, system, forBuilder, options.policy);
    await makeLinuxPackages(release, app, packages);
  } finally {
    await rm(release.scratch, { recursive: true, force: true });
  }
  await report(plan.out, await writeChecksums(plan.out, process.env.CAIRN_GPG_KEY));
  if (plan.warning) console.log(`\n${plan.warning}`);
});
