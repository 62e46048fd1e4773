import { posix } from 'node:path';
import { checkFiles, checkMifIsWhole } from './damage';
import { GdalError, type GdalSession } from '../gdal/session';
import type { Dataset, Layer, Settings } from '../gdal/types';
import { quote } from '../records/draft';
import { prepareText, type StoredText, type User } from './encoding';
import { startOf, type FileSet } from './find';
import {
  DXF,
  FLATGEOBUF,
  GEODATABASE,
  GEOPACKAGE,
  kindOf,
  MAPINFO_MIF,
  SHAPEFILE,
  stemOf,
  type Kind,
} from './kinds';

/** A layer, and what is needed to read it. */
export interface OpenLayer extends Layer {
  /** Tells it from the layers of other files in the same folder or archive. */
  readonly title: string;
  readonly set: FileSet;
  readonly dataset: Dataset;
  readonly text: StoredText;
}

function configFor({ kind, files }: FileSet): Settings {
  // A block is one thing, such as a tree, at the point where it is inserted.
  if (kind === DXF) return { DXF_INLINE_BLOCKS: 'FALSE' };
  return kind === SHAPEFILE && !files.has('shx') ? { SHAPE_RESTORE_SHX: 'YES' } : {};
}

/** Gives GDAL the files, under the extensions that it expects. */
async function openSet(
  gdal: GdalSession,
  set: FileSet,
  user: User,
  stem = stemOf(set.name),
): Promise<Omit<OpenLayer, 'title'>[]> {
  const { kind } = set;
  const name = `${stem}.${kind.extension}`;
  const text = await prepareText(set, user);
  for (const [key, file] of set.files) {
    const own = kind === GEODATABASE ? `${name}/${key}` : `${stem}.${key}`;
    const replaced = key === kind.extension ? text.mainFile : undefined;
    if (file.path !== undefined && !replaced) await gdal.addFile(own, file.path);
    else await gdal.addBytes(own, replaced ?? file.previewBytes());
  }
  const dataset: Dataset = {
    name,
    driver: kind.driver,
    openOptions: text.openOptions,
    config: { ...configFor(set), ...text.config },
  };
  const layers = await layersOf(gdal, dataset, set);
  await checkMifIsWhole(set, layers[0]?.featureCount ?? 0);
  const crs = kind === MAPINFO_MIF ? await systemOfCopy(gdal, dataset) : undefined;
  return layers
    .filter((layer) => !isHousekeeping(layer, kind))
    .map((layer) => ({ ...layer, crs: layer.crs ?? crs, set, dataset, text }));
}

/** GDAL reads no features beside a `.prj` that it cannot parse, but the user can name the system. */
async function openLeniently(
  gdal: GdalSession,
  set: FileSet,
  user: User,
): Promise<Omit<OpenLayer, 'title'>[]> {
  const layers = await openSet(gdal, set, user);
  const files = new Map(set.files);
  if (layers[0]?.crs || !files.delete('prj')) return layers;
  user.finding(`The .prj file of ${quote(set.name)} is damaged, and was left out.`);
  const bare = await openSet(gdal, { ...set, files }, user, `without-prj/${stemOf(set.name)}`);
  return bare.map((layer) => ({ ...layer, set }));
}

async function layersOf(
  gdal: GdalSession,
  dataset: Dataset,
  set: FileSet,
): Promise<readonly Layer[]> {
  const { layers } = await gdal.inspect(dataset).catch(async (error: unknown) => {
    if (await isBasemap(set, error)) return { layers: [] };
    throw error;
  });
  if (set.kind === FLATGEOBUF && layers.length === 0)
    throw new GdalError('its header is unreadable');
  // A damaged table is listed as an empty one, and only reading it fails.
  for (const { name, featureCount } of set.kind === GEODATABASE ? layers : [])
    if (featureCount <= 0)
      await gdal.features(dataset, { layer: name, flags: ['-limit', '0'] }).next();
  return layers;
}

/** Field projects have GeoPackages with nothing but tiles, which GDAL does not take for layers. */
async function isBasemap({ files }: FileSet, error: unknown): Promise<boolean> {
  const file = files.get(GEOPACKAGE.extension);
  if (!file || !(error instanceof GdalError) || !error.reason.includes('not recognized'))
    return false;
  return kindOf({ name: file.name, start: await startOf(file) }) === GEOPACKAGE;
}

/** GDAL does not list a MIF's coordinate system, but passes it on to an empty copy. */
async function systemOfCopy(gdal: GdalSession, dataset: Dataset): Promise<string | undefined> {
  const [output, driver] = [`${dataset.name}.gpkg`, 'GPKG'] as const;
  const flags = ['-limit', '0', '-select', ''];
  await gdal.translate(dataset, { output, driver, outputLayer: 'copy', flags });
  return (await gdal.inspect({ name: output, driver })).layers[0]?.crs;
}

const isHousekeeping = ({ name }: Layer, kind: Kind): boolean =>
  kind === DXF ? name === 'blocks' : /^(layer_styles|qgis_projects)$/.test(name);

export async function openLayers(
  gdal: GdalSession,
  sets: readonly FileSet[],
  user: User,
): Promise<OpenLayer[]> {
  await checkFiles(sets);
  const layers = [];
  for (const set of sets) layers.push(...(await openLeniently(gdal, set, user)));
  const names = layers.map(({ name }) => name.toLowerCase());
  return layers.map((layer) => {
    const { name, set } = layer;
    const isUnique = names.indexOf(name.toLowerCase()) === names.lastIndexOf(name.toLowerCase());
    const inFile = posix.basename(stemOf(set.name)) === name ? set.name : `${set.name}/${name}`;
    return { ...layer, title: isUnique ? name : inFile };
  });
}
