import { chmod, cp, mkdir, readdir, symlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ROOT } from '../../paths';
import type { Release } from '../release';
import { run } from '../tools';

/** Of the package, the program, its desktop entry and its icon. The scripts here spell it out. */
export const NAME = 'cairn-desktop';
export const HOME = '/opt/Cairn';

/** dpkg and rpm sort a pre-release before its release only if a tilde starts it. */
export const packageVersion = (version: string): string => version.replaceAll('-', '~');

export const descriptionOf = ({ config, warning }: Release): string[] => [
  ...(warning ? [warning] : []),
  `${config.linux?.description ?? ''}.`,
];

export async function put(file: string, text: string, mode = 0o644): Promise<void> {
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(file, text);
  await chmod(file, mode);
}

function desktopEntry({ config, warning }: Release): string {
  const types = [
    ...[config.fileAssociations ?? []].flat().map(({ mimeType }) => mimeType),
    ...[config.protocols ?? []]
      .flat()
      .flatMap(({ schemes }) => schemes.map((scheme) => `x-scheme-handler/${scheme}`)),
  ];
  const entry = {
    Type: 'Application',
    Name: warning ? 'Cairn (test build)' : 'Cairn',
    Comment: config.linux?.description,
    Exec: `${HOME}/${NAME} %U`,
    Icon: NAME,
    Terminal: 'false',
    Categories: config.linux?.category,
    MimeType: `${types.join(';')};`,
    ...config.linux?.desktop?.entry,
  };
  const lines = Object.entries(entry).map(([key, value]) => `${key}=${value ?? ''}\n`);
  return `[Desktop Entry]\n${lines.join('')}`;
}

function mimeTypes({ config }: Release): string {
  const types = [config.fileAssociations ?? []].flat().map(
    ({ mimeType, description, ext }) => `  <mime-type type="${mimeType ?? ''}">
    <comment>${description ?? ''}</comment>
    <sub-class-of type="application/xml"/>
    <icon name="${NAME}"/>
    ${[ext]
      .flat()
      .map((each) => `<glob pattern="*.${each}"/>`)
      .join('')}
  </mime-type>\n`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
${types.join('')}</mime-info>\n`;
}

/** Fills a `share` folder with what a desktop needs to list Cairn and hand it files and links. */
export async function writeDesktopFiles(release: Release, share: string): Promise<void> {
  await put(path.join(share, `applications/${NAME}.desktop`), desktopEntry(release));
  await put(path.join(share, `mime/packages/${NAME}.xml`), mimeTypes(release));
  const icons = path.join(ROOT, 'build/icons');
  // The hicolor theme ends at 512 pixels.
  for (const name of (await readdir(icons)).filter((each) => /^\d{2,3}x\d+\.png$/.test(each))) {
    const size = path.basename(name, '.png');
    await cp(path.join(icons, name), path.join(share, `icons/hicolor/${size}/apps/${NAME}.png`));
  }
}

/** Whatever the umask of the person who builds, everyone must be able to run the result. */
export const openToAll = (folder: string): Promise<string> =>
  run('chmod', '-R', 'u=rwX,go=rX,a-s', folder);

/** Lays the files out under `root` as the deb and the rpm install them. */
export async function writeSystemTree(release: Release, app: string, root: string): Promise<void> {
  const home = path.join(root, HOME);
  await cp(app, home, { recursive: true });
  await writeDesktopFiles(release, path.join(root, 'usr/share'));
  await cp(path.join(ROOT, 'LICENSE'), path.join(root, `usr/share/doc/${NAME}/copyright`));
  await mkdir(path.join(root, 'usr/bin'));
  await symlink(`${HOME}/${NAME}`, path.join(root, 'usr/bin', NAME));
  await openToAll(root);
  // Chromium builds its sandbox with this helper where a user may not make namespaces.
  await chmod(path.join(home, 'chrome-sandbox'), 0o4755);
}
