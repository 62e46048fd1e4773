import { readFileSync } from 'node:fs';
import { cp, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { HEIF_FILES, HEIF_LIBRARY } from '../../app/formats/photos/libheif';
import { ROOT } from '../paths';

export const HEIF_FOLDER = path.join(ROOT, 'node_modules', HEIF_LIBRARY);

/** This one has the GPL too, on which the LGPL builds. */
const LICENCE = 'libheif-wasm/LICENSE';

/** What goes with the package's own licence. */
export const heifNotice = (version: string): string =>
  `Cairn decodes HEIC photos with ${HEIF_LIBRARY}, unchanged and loaded only when it is needed. It is
under the GNU Lesser General Public License, and you may replace it with another build. In an
installed app it is the folder resources/${HEIF_LIBRARY}; beside the npm package it is
node_modules/${HEIF_LIBRARY}. Its source is at https://github.com/catdad-experiments/libheif-js,
version ${version}.

It contains libheif and libde265, both under the same licence, copyright Dirk Farin and
struktur AG. Their sources are at https://github.com/strukturag.

${readFileSync(path.join(HEIF_FOLDER, LICENCE), 'utf8').trim()}`;

/** Outside the asar and in the package's own layout, so that another build can take its place. */
export async function copyHeif(resources: string, notice: string): Promise<void> {
  const target = path.join(resources, HEIF_LIBRARY);
  for (const file of ['package.json', ...Object.values(HEIF_FILES)])
    await cp(path.join(HEIF_FOLDER, file), path.join(target, file));
  await writeFile(path.join(target, 'NOTICE.txt'), `${notice}\n`);
}
