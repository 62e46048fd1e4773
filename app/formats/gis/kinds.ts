import { posix } from 'node:path';
import { KEYS_EXTENSION } from '../exported-layers/shapefile/fields';
import type { Source } from '../format';
import type { Driver } from '../gdal/types';

/** A format that GDAL reads for Cairn. */
export interface Kind {
  readonly name: string;
  readonly driver: Driver;
  /** Of its main file, or of its folder. */
  readonly extension: string;
  /** Files of the same name that belong to it. */
  readonly sidecars: readonly string[];
  /** Such files that are of no use to Cairn, though people choose them along with the rest. */
  readonly indexes?: readonly string[];
  /** Its first bytes, a character for each. */
  readonly sign?: RegExp;
}

export const GEOPACKAGE: Kind = {
  name: 'GeoPackage',
  driver: 'GPKG',
  extension: 'gpkg',
  sidecars: ['gpkg-wal'],
  indexes: ['gpkg-shm'],
  sign: /^SQLite format 3\0.{52}GP(KG|1[01])/s,
};

export const SHAPEFILE: Kind = {
  name: 'Shapefile',
  driver: 'ESRI Shapefile',
  extension: 'shp',
  sidecars: ['shx', 'dbf', 'prj', 'cpg', KEYS_EXTENSION],
  indexes: ['qix', 'sbn', 'sbx', 'qpj', 'qmd', 'shp.xml'],
  sign: /^\0\0'\n/,
};

export const GEODATABASE: Kind = {
  name: 'File Geodatabase',
  driver: 'OpenFileGDB',
  extension: 'gdb',
  sidecars: [],
};

export const FLATGEOBUF: Kind = {
  name: 'FlatGeobuf',
  driver: 'FlatGeobuf',
  extension: 'fgb',
  sidecars: [],
  sign: /^fgb.fgb/s,
};

export const MAPINFO_TAB: Kind = {
  name: 'MapInfo TAB',
  driver: 'MapInfo File',
  extension: 'tab',
  sidecars: ['dat', 'map', 'id', 'ind', 'dbf'],
  sign: /^(ï»¿)?\s*!table\s/i,
};

export const MAPINFO_MIF: Kind = {
  name: 'MapInfo MIF',
  driver: 'MapInfo File',
  extension: 'mif',
  sidecars: ['mid'],
  sign: /^(ï»¿)?\s*version\s+\d+\s+(charset|delimiter|coordsys|columns|unique|index)\s/i,
};

export const DXF: Kind = {
  name: 'DXF',
  driver: 'DXF',
  extension: 'dxf',
  sidecars: [],
  sign: /^(ï»¿)?(\s*999[ \t\r]*\n[^\n]*\n)*\s*0\s+SECTION\s|^AutoCAD Binary DXF/,
};

export const KINDS = [
  GEOPACKAGE,
  SHAPEFILE,
  GEODATABASE,
  FLATGEOBUF,
  MAPINFO_TAB,
  MAPINFO_MIF,
  DXF,
];

/** For file dialogs. Few let a folder be chosen, so a geodatabase is opened by a file in it. */
export const GIS_EXTENSIONS = [
  ...KINDS.map(({ extension }) => extension),
  ...SHAPEFILE.sidecars,
  ...['mid', 'gdbtable'],
];

export const extensionOf = (name: string): string => posix.extname(name).slice(1).toLowerCase();

/** Without its extension, but with its folders. */
export const stemOf = (name: string): string => name.replace(/\.[^./\\]*$/, '');

export const isProjectName = (name: string): boolean => /\.qg[sz]$/i.test(name);

/** By its content. Old GeoPackages are marked only as SQLite, so their name decides. */
export function kindOf({ name, start }: Pick<Source, 'name' | 'start'>): Kind | undefined {
  const head = start.toString('latin1', 0, 4096);
  if (head.startsWith('SQLite format 3\0') && extensionOf(name) === 'gpkg') return GEOPACKAGE;
  return KINDS.find(({ sign }) => sign?.test(head));
}
