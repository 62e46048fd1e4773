import { readFileSync } from 'node:fs';
import { cp, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { LIBRARY, LIBRARY_FILES } from '../../app/formats/gdal/library-files';
import { ROOT } from '../paths';

export const GDAL_FOLDER = path.join(ROOT, 'node_modules', LIBRARY);

/** What is compiled into this version. Check the list against its README after an update. */
const VERSION = '2.8.1';
const LGPL = 'LGPL-2.1-or-later';
const PARTS: readonly (readonly [name: string, licence: string, owners: string])[] = [
  ['GEOS 3.12.1', LGPL, 'the GEOS contributors'],
  ['SpatiaLite 5.1.0', LGPL, 'Alessandro Furieri'],
  ['GNU libiconv 1.17', LGPL, 'the Free Software Foundation, Inc.'],
  ['PROJ 9.3.1', 'MIT', 'Gerald Evenden, Frank Warmerdam, Even Rouault and others'],
  ['libgeotiff 1.7.1', 'MIT', 'Niles D. Ritter, Frank Warmerdam and others'],
  ['Expat 2.6.0', 'MIT', 'Thai Open Source Software Center Ltd, Clark Cooper and the maintainers'],
  ['json-c', 'MIT', 'Metaparadigm Pte. Ltd. and Eric Haszlakiewicz'],
  ['Emscripten 3.1.51', 'MIT', 'the Emscripten authors'],
  ['libwebp 1.3.2', 'BSD-3-Clause', 'Google Inc.'],
  ['LibTIFF 4.6.0', 'libtiff', 'Sam Leffler and Silicon Graphics, Inc.'],
  ['zlib 1.3.1', 'Zlib', 'Jean-loup Gailly and Mark Adler'],
  ['libpng', 'libpng-2.0', 'the PNG Reference Library Authors'],
  ['libjpeg', 'IJG', 'Thomas G. Lane and the Independent JPEG Group'],
  ['FlatBuffers and LERC', 'Apache-2.0', 'Google Inc. and Esri'],
];

const ABOUT = `Cairn reads GIS formats and converts coordinates with ${LIBRARY}, unchanged and loaded only
when it is needed. It is under the GNU Lesser General Public License, and you may replace it
with another build. In an installed app it is the folder resources/${LIBRARY}; beside the npm
package it is node_modules/${LIBRARY}. Its source, with the scripts that fetch and compile its
parts, is at https://github.com/bugra9/gdal3.js, version ${VERSION}.

It contains GDAL 3.8.4, SQLite 3.45.1 (public domain), the EPSG Geodetic Parameter Dataset
(owned by IOGP, epsg.org), Esri's coordinate systems (Apache-2.0) and these, each by its owners:`;

/** The package has GDAL's licence only inside its data file, at a place that its loader states. */
function gdalLicence(): string {
  const read = (file: string): Buffer => readFileSync(path.join(GDAL_FOLDER, file));
  const place = /gdal\/LICENSE\.TXT","start":(\d+),"end":(\d+)/.exec(
    read(LIBRARY_FILES.loader).toString(),
  );
  if (!place) throw new Error(`${LIBRARY} no longer holds GDAL’s licence.`);
  return read(LIBRARY_FILES.data).toString('utf8', Number(place[1]), Number(place[2]));
}

/** What goes with the package's own licence. `termsOf` gives the standard text of a licence. */
export function gdalNotice(version: string, termsOf: (licence: string) => string): string {
  if (version !== VERSION)
    throw new Error(`List the parts of ${LIBRARY} ${version} in build/installers/gdal.ts.`);
  const others = new Set(PARTS.map(([, licence]) => licence).filter((one) => one !== LGPL));
  return [
    ABOUT,
    PARTS.map(([name, licence, owners]) => `- ${name} (${licence}), copyright ${owners}`).join(
      '\n',
    ),
    `--- GDAL ---\n\n${gdalLicence().trim()}`,
    ...[...others].map((licence) => `--- ${licence} ---\n\n${termsOf(licence)}`),
  ].join('\n\n');
}

/** Outside the asar and in the package's own layout, so that another build can take its place. */
export async function copyGdal(resources: string, notice: string): Promise<void> {
  const target = path.join(resources, LIBRARY);
  for (const file of ['package.json', 'LICENSE', ...Object.values(LIBRARY_FILES)])
    await cp(path.join(GDAL_FOLDER, file), path.join(target, file));
  await writeFile(path.join(target, 'NOTICE.txt'), `${notice}\n`);
}
