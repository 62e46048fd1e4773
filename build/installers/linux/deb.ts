import { cp, readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Release } from '../release';
import { run } from '../tools';
import { descriptionOf, HOME, NAME, packageVersion, put, writeSystemTree } from './layout';

const ARCHITECTURE = process.arch === 'x64' ? 'amd64' : process.arch;

function control(release: Release, kilobytes: number): string {
  const { linux, deb } = release.config;
  const fields = {
    Package: NAME,
    Version: packageVersion(release.version),
    Architecture: ARCHITECTURE,
    Maintainer: linux?.maintainer,
    'Installed-Size': kilobytes,
    Depends: deb?.depends?.join(', '),
    Recommends: deb?.recommends?.join(', '),
    Section: deb?.packageCategory,
    Priority: 'optional',
    Description: [linux?.synopsis, ...descriptionOf(release)].join('\n '),
  };
  return Object.entries(fields)
    .map(([name, value]) => `${name}: ${value ?? ''}\n`)
    .join('');
}

export async function makeDeb(release: Release, app: string, scratch: string): Promise<string> {
  const root = path.join(scratch, 'root');
  await writeSystemTree(release, app, root);
  const own = (name: string): string => path.join(import.meta.dirname, name);
  const profile = await readFile(own('apparmor-profile'), 'utf8');
  await put(path.join(root, HOME, 'resources/apparmor-profile'), profile);

  const kilobytes = Number.parseInt(await run('du', '-sk', '--apparent-size', root), 10);
  const meta = path.join(root, 'DEBIAN');
  await put(path.join(meta, 'control'), control(release, kilobytes));
  for (const script of ['postinst', 'postrm']) await cp(own(script), path.join(meta, script));
  await run('chmod', '755', meta, path.join(meta, 'postinst'), path.join(meta, 'postrm'));

  const file = path.join(scratch, `${NAME}_${release.version}_${ARCHITECTURE}.deb`);
  const compression = release.compress ? ['-Zzstd', '-z9'] : ['-Znone'];
  await run('dpkg-deb', '--root-owner-group', ...compression, '--build', root, file);
  return file;
}
