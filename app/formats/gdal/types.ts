import type { Geometry } from 'geojson';

/** All others are taken out of GDAL as it starts, among them those that follow links to other files. */
export const DRIVERS = [
  'GPKG',
  'ESRI Shapefile',
  'OpenFileGDB',
  'FlatGeobuf',
  'MapInfo File',
  'DXF',
  'ODS',
  'GeoJSON',
  'CSV',
  'SQLite',
] as const;
export type Driver = (typeof DRIVERS)[number];

/** Options of a driver, named as in GDAL's manual. */
export type Settings = Readonly<Record<string, string>>;

/** A file or folder of the session, and how to open it. No other driver is tried. */
export interface Dataset {
  readonly name: string;
  readonly driver: Driver;
  readonly openOptions?: Settings;
  /** Configuration options, such as `OGR_ODS_HEADERS`, for the length of one call. */
  readonly config?: Settings;
}

export interface Field {
  readonly name: string;
  /** `String`, `Integer`, `Integer64`, `Real`, `Date`, `Time`, `DateTime`, `Binary` or a `…List`. */
  readonly type: string;
  /** `Boolean`, `JSON`, `UUID` and the like. */
  readonly subType?: string;
  readonly alias?: string;
  readonly domainName?: string;
}

export interface Layer {
  readonly name: string;
  /** Such as `Point`, `MultiPolygonZ`, or `Geometry` for a mixture. A plain table has none. */
  readonly geometryType?: string;
  /** For `coordinateSystem`: a code such as `EPSG:25832` if it has one, else WKT. */
  readonly crs?: string;
  readonly featureCount: number;
  readonly fidColumn?: string;
  readonly fields: readonly Field[];
  readonly metadata: Readonly<Record<string, Settings>>;
}

export interface Contents {
  readonly layers: readonly Layer[];
  /** By name, as `ogrinfo -json` gives them. */
  readonly domains: Readonly<Record<string, { readonly codedValues?: Settings }>>;
  readonly relationships: Readonly<Record<string, unknown>>;
}

export interface Feature {
  /** GDAL's FID. */
  readonly id?: number;
  /** In the layer's own coordinate system, easting or longitude first. */
  readonly geometry: Geometry | null;
  readonly properties: Readonly<Record<string, unknown>>;
}

export interface Selection {
  /** Without it or a `-sql` among the flags, all layers. */
  readonly layer?: string;
  /** Further arguments of `ogr2ogr`, such as `['-limit', '10']`. */
  readonly flags?: readonly string[];
}

export interface Translation extends Selection {
  /** The name of the file to make. */
  readonly output: string;
  readonly driver: Driver;
  /** Adds a layer to an output that an earlier translation made. */
  readonly update?: boolean;
  readonly outputLayer?: string;
  readonly datasetOptions?: Settings;
  readonly layerOptions?: Settings;
}

export interface OutputFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}
