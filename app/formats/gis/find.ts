import { basename, dirname, join, posix, resolve } from 'node:path';
import { FormatError } from '../error';
import type { Zip } from '../files/zip';
import type { Source } from '../format';
import { readUpTo } from '../photos/album';
import { isClutter, isPictureName } from '../photos/kinds';
import { quote } from '../records/draft';
import { asArchive, fileAt, isFile, listFolder, namesBelow, type GisFile } from './folder';
import {
  extensionOf,
  GEODATABASE,
  isProjectName,
  kindOf,
  KINDS,
  MAPINFO_TAB,
  SHAPEFILE,
  stemOf,
  type Kind,
} from './kinds';

/** The files that GDAL opens as one. */
export interface FileSet {
  readonly kind: Kind;
  /** The path of its main file or folder, below what was chosen. */
  readonly name: string;
  /** By extension, or in a geodatabase by name. */
  readonly files: ReadonlyMap<string, GisFile>;
}

/** What was chosen: a file with its sidecars, or a folder or archive with any number of them. */
export interface GisInput {
  readonly sets: readonly FileSet[];
  /** Where their pictures are. */
  readonly surroundings: Zip;
}

const GEODATABASE_CATALOGUE = /(^|\/)a00000001\.gdbtable$/i;
/** Before GIS files were read, an archive with one of these was read for it, and it still is. */
const NOTES = /\.(osn|gpx|geojson|csv|tsv)$/i;

const isGeodatabase = (folder: string): boolean => isFile(join(folder, 'a00000001.gdbtable'));

/** What to open for a file that is only a part: its `.shp`, say. Any other path comes back as it is. */
export function mainPathOf(path: string): string {
  const [folder, name] = [dirname(path), basename(path).toLowerCase()];
  const isGeodatabasePart = /^(a[\da-f]{8}\..+|gdb|timestamps)$/.test(name);
  if (isGeodatabasePart && isGeodatabase(folder)) return folder;
  for (const { extension, sidecars, indexes = [] } of KINDS) {
    const own = [...sidecars, ...indexes].find((one) => name.endsWith(`.${one}`));
    if (own === undefined || !isFile(path)) continue;
    const wanted = name.slice(0, -own.length) + extension;
    const main = listFolder(folder).find((entry) => entry.name.toLowerCase() === wanted);
    if (main) return join(folder, main.name);
  }
  return path;
}

/** A folder of photos stays one, unless a QGIS project in it says that they belong to its layers. */
export function isGisFolder(folder: string): boolean {
  if (isGeodatabase(folder)) return true;
  const top = listFolder(folder).map(({ name }) => name);
  if (top.some(isProjectName)) return true;
  const hasLayers = top.some((name) => kindNamed(name) !== undefined);
  return hasLayers && !namesBelow(folder).some(isPictureName);
}

const kindNamed = (name: string): Kind | undefined =>
  KINDS.find(({ extension }) => extension === extensionOf(name));

export async function gisInFolder(folder: string): Promise<GisInput | undefined> {
  if (!isGisFolder(folder)) return undefined;
  const prefix = isGeodatabase(folder) ? `${basename(resolve(folder))}/` : '';
  const files = namesBelow(folder).map((name) => fileAt(join(folder, name), prefix + name));
  const sets = await setsAmong(files);
  return sets.length > 0 ? { sets, surroundings: asArchive(folder) } : undefined;
}

/** Undefined for a file of any other format. It does not load GDAL. */
export async function gisInFile(path: string, source: Source): Promise<GisInput | undefined> {
  const { zip, name } = source;
  if (zip) return gisInZip(zip);
  const kind = kindOf(source);
  if (kind === SHAPEFILE ? extensionOf(name) === 'shx' : !kind && /\.(dbf|prj|cpg)$/i.test(name))
    throw new FormatError(
      `The file is one part of a shapefile, and ${quote(`${stemOf(name)}.shp`)} is not beside it. Put all its files in one folder or zip archive.`,
    );
  if (!kind) return undefined;
  const folder = dirname(path);
  const main = fileAt(path, name);
  const isPacked = !(await readUpTo(main, 4)).subarray(0, 4).equals(source.start.subarray(0, 4));
  const unpacked = { ...main, path: undefined, previewBytes: () => source.previewBytes() };
  const beside = listFolder(folder)
    .filter((entry) => isSidecar(entry.name, name, kind) && isFile(join(folder, entry.name)))
    .map((entry) => fileAt(join(folder, entry.name), entry.name));
  const set = setOf(kind, isPacked ? unpacked : main, beside);
  return { sets: [set], surroundings: asArchive(folder) };
}

async function gisInZip(zip: Zip): Promise<GisInput | undefined> {
  const files = zip.entries.filter(({ name }) => !isClutter(name));
  const sets = await setsAmong(files);
  const isSurelyGis =
    files.some(({ name }) => isProjectName(name)) ||
    sets.some(({ kind }) => kind === SHAPEFILE) ||
    files.filter(({ name }) => NOTES.test(name)).length !== 1;
  return sets.length > 0 && isSurelyGis ? { sets, surroundings: zip } : undefined;
}

async function setsAmong(files: readonly GisFile[]): Promise<FileSet[]> {
  const sets: FileSet[] = [];
  for (const file of files) {
    if (GEODATABASE_CATALOGUE.test(file.name)) sets.push(geodatabaseOf(file, files));
    const kind = kindNamed(file.name);
    if (!kind || kind === GEODATABASE) continue;
    if (kind === MAPINFO_TAB && !(await isTableOfFeatures(file))) continue;
    const sidecars = files.filter(({ name }) => isSidecar(name, file.name, kind));
    sets.push(setOf(kind, file, sidecars));
  }
  return sets;
}

/** Text with tabs has the same extension, and so has the reference to a scanned map. */
async function isTableOfFeatures(file: GisFile): Promise<boolean> {
  const start = await startOf(file);
  return (
    kindOf({ name: file.name, start }) === MAPINFO_TAB && !/type\s+"?raster/i.test(start.toString())
  );
}

export const startOf = (file: GisFile, limit = 4096): Promise<Buffer> =>
  readUpTo({ name: file.name, bytes: () => file.previewBytes() }, limit);

const isSidecar = (name: string, main: string, { sidecars }: Kind): boolean =>
  sidecars.includes(extensionOf(name)) && stemOf(name).toLowerCase() === stemOf(main).toLowerCase();

const setOf = (kind: Kind, main: GisFile, sidecars: readonly GisFile[]): FileSet => ({
  kind,
  name: main.name,
  files: new Map([
    ...sidecars.map((file) => [extensionOf(file.name), file] as const),
    [kind.extension, main],
  ]),
});

function geodatabaseOf(catalogue: GisFile, files: readonly GisFile[]): FileSet {
  const folder = posix.dirname(catalogue.name);
  const own = files.filter(({ name }) => posix.dirname(name) === folder);
  return {
    kind: GEODATABASE,
    name: folder === '.' ? 'geodatabase' : folder,
    files: new Map(own.map((file) => [posix.basename(file.name).toLowerCase(), file])),
  };
}
