import { plural } from '../notes/text';
import type { LayerSummary, TableLayout } from './options';

export const EXPORT_FORMATS = [
  {
    id: 'osn',
    name: 'OSM notes (.osn)',
    extensions: ['osn'],
    use: 'For JOSM; keeps tags and threads',
  },
  {
    id: 'geojson',
    name: 'GeoJSON',
    extensions: ['geojson', 'json'],
    use: 'For web maps; keeps tags and threads',
  },
  {
    id: 'gpkg',
    name: 'GeoPackage',
    extensions: ['gpkg'],
    use: 'Edit in QGIS and import it again',
  },
  {
    id: 'shp',
    name: 'Shapefile (zipped)',
    extensions: ['shp.zip'],
    use: 'For older GIS; cuts what is long',
  },
  {
    id: 'xlsx',
    name: 'Excel (.xlsx)',
    extensions: ['xlsx'],
    use: 'Edit the rows and import them again',
  },
  { id: 'csv', name: 'CSV', extensions: ['csv'], use: 'The same, for any program' },
  { id: 'gpx', name: 'GPX', extensions: ['gpx'], use: 'Waypoints for a handheld' },
  { id: 'kml', name: 'KML', extensions: ['kml'], use: 'For Google Earth and phone maps' },
  { id: 'kmz', name: 'KMZ', extensions: ['kmz'], use: 'The same, with the photos' },
  {
    id: 'xml',
    name: 'Notes API XML',
    extensions: ['xml'],
    use: 'As openstreetmap.org serves notes',
  },
] as const;

/** For the file dialog, which should not have to load the readers to know them. */
export const IMPORT_EXTENSIONS =
  'osn osm xml osc rss gpx kml kmz umap geojson json geojsonl geojsons ndjson jsonl csv tsv tab txt xlsx xlsm ods gpkg shp shx dbf prj cpg cairn gdb gdbtable fgb mif mid dxf jpg jpeg heic heif gz bz2 zip'.split(
    ' ',
  );

export type ExportFormatId = (typeof EXPORT_FORMATS)[number]['id'];

/** The one format that carries pictures. */
export const PHOTO_FORMAT = 'kmz' satisfies ExportFormatId;

/** Says why an export lacks some of its notes' photos. */
export function describePhotosLeftOut(count: number, format: ExportFormatId): string {
  const photos = plural(count, 'photo is', 'photos are');
  return format === PHOTO_FORMAT
    ? `${photos} not on this computer, and so not in the file.`
    : `${photos} left out, since only KMZ carries photos.`;
}

/** How photos came by their positions. */
export interface AlbumReport {
  /** Skipped for want of a position, though they have a time that a track could place them by. */
  readonly unplaced: number;
  /** Placed along a track. */
  readonly estimated: number;
  /** The names of the files that the track is from. */
  readonly tracks: readonly string[];
}

/** Something in a file that was not taken as it stood. */
export interface Remark {
  readonly kind: 'skipped' | 'repaired';
  /** Such as "line 12" or "feature 3". */
  readonly where: string;
  readonly reason: string;
}

/** Where a file's notes fell, as sentences, so that a wrong reading shows. */
export interface Whereabouts {
  readonly places: string;
  readonly outliers?: string;
}

/** What a reader found in a file. */
export interface ImportReport {
  /** The format's name, for people. */
  readonly format: string;
  readonly notes: number;
  /** Only events whose action is `commented`. */
  readonly comments: number;
  readonly closed: number;
  /** Different pictures, of all notes together. */
  readonly photos: number;
  /** Lines, areas and tracks. They are among `notes` only with the `shapes` option. */
  readonly shapes: number;
  readonly skipped: number;
  readonly repaired: number;
  /** The first `MAX_REMARKS` of those skipped and repaired. */
  readonly remarks: readonly Remark[];
  /** What was decided for the whole file, each as a sentence: its encoding, its date order, its CRS. */
  readonly findings: readonly string[];
  /** The coordinate system that the positions were reprojected from. */
  readonly crs?: string;
  /** Absent if there are no notes. */
  readonly whereabouts?: Whereabouts;
  readonly table?: TableLayout;
  /** Of a GIS file: all that it has, read or not. */
  readonly layers?: readonly LayerSummary[];
  /** Set if the notes were made from photos. */
  readonly album?: AlbumReport;
}

export const MAX_REMARKS = 1000;
