import { copyFile, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { build, type Configuration } from 'electron-builder';
import manifest from '../../package.json' with { type: 'json' };
import { DIST, ROOT } from '../paths';
import { CONFIG_FILE, type System, type Target } from './config';
import { copyGdal, GDAL_FOLDER } from './gdal';
import { copyHeif, HEIF_FOLDER } from './heif';
import { bundledPackages, noticeOf, NOTICES_FILE, noticesFor } from './notices';
import type { Release } from './release';
import { withInviteLinks } from './windows/invite-links';
import { windowsSigning } from './windows/signing';

/** The folder of files that go beside the asar. The notices also go beside the installers. */
async function gatherResources(release: Release, policy: string | undefined): Promise<string> {
  const folder = path.join(release.scratch, 'resources');
  await mkdir(folder);
  const notices = noticesFor(await bundledPackages(), release.electronVersion);
  for (const place of [folder, release.out])
    await writeFile(path.join(place, NOTICES_FILE), notices);
  await copyFile(path.join(ROOT, 'LICENSE'), path.join(folder, 'LICENSE.txt'));
  await copyGdal(folder, noticeOf(GDAL_FOLDER));
  await copyHeif(folder, noticeOf(HEIF_FOLDER));
  if (policy !== undefined) await writeFile(path.join(folder, 'policy.json'), policy);
  if (release.warning) await writeFile(path.join(folder, 'TEST-BUILD.txt'), `${release.warning}\n`);
  return folder;
}

/** A CI service sets the secrets that it lacks to nothing, which electron-builder takes for a path. */
function dropEmptySigningVariables(): void {
  for (const [name, value] of Object.entries(process.env))
    if (value === '' && /^(WIN_CSC|CSC|APPLE|AZURE)_/.test(name))
      Reflect.deleteProperty(process.env, name);
}

/** What electron-builder.yml cannot say. */
function additionsFor(release: Release, resources: string): Configuration {
  const { version, electronVersion, electronFolder, out, compress, config } = release;
  const { description, author, license } = manifest;
  const desktopName = `${config.linux?.executableName ?? manifest.name}.desktop`;
  return {
    directories: { app: DIST, output: out },
    extraMetadata: { version, description, author: { name: author }, license, desktopName },
    extraResources: [{ from: resources, to: '.' }],
    electronVersion,
    electronDist: electronFolder,
    compression: compress ? 'normal' : 'store',
    // All is bundled, and this answer keeps node_modules out of the asar.
    beforeBuild: () => Promise.resolve(false),
    // An unpacked Electron brings the app that it runs when it is given none.
    async afterExtract({ appOutDir }): Promise<void> {
      for (const name of ['app', 'default_app.asar'])
        await rm(path.join(appOutDir, 'resources', name), { recursive: true, force: true });
    },
    async msiProjectCreated(file): Promise<void> {
      await writeFile(file, withInviteLinks(await readFile(file, 'utf8')));
    },
  };
}

/** Has electron-builder pack the built app and make `targets`. Returns the app's folder. */
export async function pack(
  release: Release,
  system: System,
  targets: readonly Target[],
  policy: string | undefined,
): Promise<string> {
  dropEmptySigningVariables();
  let folder = '';
  await build({
    projectDir: ROOT,
    publish: 'never',
    [system.section]: targets.flatMap(({ name, architectures }) =>
      architectures.length > 0 ? architectures.map((arch) => `${name}:${arch}`) : name,
    ),
    config: {
      extends: CONFIG_FILE,
      ...(system.section === 'win' && { win: windowsSigning(process.env) }),
      ...additionsFor(release, await gatherResources(release, policy)),
      afterPack: ({ appOutDir }) => void (folder = appOutDir),
    },
  });
  return folder;
}
