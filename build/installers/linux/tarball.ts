import { cp, readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Release } from '../release';
import { run } from '../tools';
import { NAME, openToAll, put, writeDesktopFiles } from './layout';

const SCRIPT = 'add-to-desktop';

export async function makeTarball(release: Release, app: string, scratch: string): Promise<string> {
  // The folder has no version, so that a desktop entry outlives an upgrade.
  const folder = path.join(scratch, NAME);
  await cp(app, folder, { recursive: true });
  await writeDesktopFiles(release, path.join(folder, 'share'));
  const script = await readFile(path.join(import.meta.dirname, SCRIPT), 'utf8');
  await put(path.join(folder, SCRIPT), script, 0o755);
  await openToAll(folder);

  const file = path.join(scratch, `${NAME}-${release.version}-linux-${process.arch}.tar.gz`);
  const gzip = `--use-compress-program=gzip -${release.compress ? 6 : 1}`;
  await run('tar', '-cf', file, gzip, '--owner=0', '--group=0', '--sort=name', '-C', scratch, NAME);
  return file;
}
