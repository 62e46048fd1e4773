import { mkdtemp, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import type { Release } from '../release';
import { ensurePrograms } from '../tools';
import { makeDeb } from './deb';
import { makeRpm } from './rpm';
import { makeTarball } from './tarball';

/** How each is made, and the program that it takes, with that program's Debian package. */
const PACKAGES = {
  deb: { make: makeDeb, needs: { 'dpkg-deb': 'dpkg' } },
  rpm: { make: makeRpm, needs: { rpmbuild: 'rpm' } },
  'tar.gz': { make: makeTarball, needs: { tar: 'tar', gzip: 'gzip' } },
} as const;

type LinuxPackage = keyof typeof PACKAGES;

export const isLinuxPackage = (name: string): name is LinuxPackage => Object.hasOwn(PACKAGES, name);

export const ensureLinuxTools = (names: readonly LinuxPackage[]): void =>
  ensurePrograms(Object.fromEntries(names.flatMap((name) => Object.entries(PACKAGES[name].needs))));

/** Wraps the packed app. An installer appears under its name only when it is whole. */
export async function makeLinuxPackages(
  release: Release,
  app: string,
  names: readonly LinuxPackage[],
): Promise<void> {
  for (const name of names) {
    console.error(`Making the ${name}…`);
    const scratch = await mkdtemp(path.join(release.scratch, `${name}-`));
    const file = await PACKAGES[name].make(release, app, scratch);
    await rename(file, path.join(release.out, path.basename(file)));
    await rm(scratch, { recursive: true });
  }
}
