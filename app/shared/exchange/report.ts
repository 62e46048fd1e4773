export const EXPORT_FORMATS = [
  { id: 'osn', name: 'OSM notes (.osn)', extensions: ['osn'] },
  { id: 'geojson', name: 'GeoJSON', extensions: ['geojson', 'json'] },
] as const;

export type ExportFormatId = (typeof EXPORT_FORMATS)[number]['id'];

/** Something in a file that was not taken as it stood. */
export interface Remark {
  readonly kind: 'skipped' | 'repaired';
  /** Such as "line 12" or "feature 3". */
  readonly where: string;
  readonly reason: string;
}

/** What a reader found in a file. */
export interface ImportReport {
  /** The format's name, for people. */
  readonly format: string;
  readonly notes: number;
  /** Only events whose action is `commented`. */
  readonly comments: number;
  readonly closed: number;
  /** Lines, areas and tracks, which are not notes. */
  readonly shapes: number;
  readonly skipped: number;
  readonly repaired: number;
  /** The first `MAX_REMARKS` of those skipped and repaired. */
  readonly remarks: readonly Remark[];
}

export const MAX_REMARKS = 1000;
