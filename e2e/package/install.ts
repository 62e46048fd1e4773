import { execFile } from 'node:child_process';
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { ROOT } from '../../build/paths';
import { commandFor } from '../support/processes';
import manifest from '../../package.json' with { type: 'json' };

/** A user's environment: without what npm and this checkout's tools add, and with npm offline. */
export const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_|CAIRN_DIST$)/.test(name)),
  ),
  npm_config_offline: 'true',
  npm_config_update_notifier: 'false',
};

export async function runIn(cwd: string, program: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(...commandFor(program, args), { cwd, env: USER_ENV })).stdout;
}

export const inCheckout = (name: string): string => path.join(ROOT, 'node_modules', name);

/** Runs `npm pack`, which builds `dist`. */
export async function pack(folder: string): Promise<{ tarball: string; files: string[] }> {
  const report = await runIn(ROOT, 'npm', 'pack', '--json', '--pack-destination', folder);
  const [{ filename, files }] = JSON.parse(report) as [
    { filename: string; files: { path: string }[] },
  ];
  return { tarball: path.join(folder, filename), files: files.map((file) => file.path) };
}

/**
 * Installs the tarball into a new project, and gives its command. So that no registry is needed, the
 * project has links to the checkout's `dependencies`, and to nothing else.
 */
export async function installTarball(project: string, tarball: string): Promise<string> {
  const links = Object.keys(manifest.dependencies).map((name): [string, string] => [
    name,
    `file:${inCheckout(name)}`,
  ]);
  const dependencies = Object.fromEntries(links);
  await writeFile(path.join(project, 'package.json'), JSON.stringify({ dependencies }));
  // Before version 11, npm runs the links' `prepare` scripts unless it makes no commands either.
  await runIn(
    project,
    'npm',
    'install',
    '--ignore-scripts',
    '--no-bin-links',
    '--no-audit',
    tarball,
  );
  return path.join(project, 'node_modules/cairn', manifest.bin.cairn);
}

/** Installs the last commit with -g, from npm's cache, and gives its command. */
export async function installFromGit(prefix: string): Promise<string> {
  // Given the checkout's binary, better-sqlite3 neither downloads nor compiles one.
  const prebuilds = path.join(prefix, 'prebuilds');
  const version = manifest.dependencies['better-sqlite3'];
  const { platform, arch, versions } = process;
  const name = `better-sqlite3-v${version}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  await mkdir(prebuilds);
  const binary = 'build/Release/better_sqlite3.node';
  await runIn(inCheckout('better-sqlite3'), 'tar', '-czf', path.join(prebuilds, name), binary);

  const env = { ...USER_ENV, npm_config_better_sqlite3_local_prebuilds: prebuilds };
  const url = `git+${pathToFileURL(ROOT).href}`;
  const args = ['install', '-g', '--prefix', prefix, '--allow-scripts=better-sqlite3', url];
  await promisify(execFile)(...commandFor('npm', args), { cwd: prefix, env });
  return path.join(
    prefix,
    process.platform === 'win32' ? `node_modules/cairn/${manifest.bin.cairn}` : 'bin/cairn',
  );
}
