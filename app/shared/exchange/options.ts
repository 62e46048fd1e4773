import { z } from 'zod';
import { tagsSchema } from '../changes/schema';

/** What a table's column can stand for. Every other column becomes a tag. */
export const COLUMN_ROLES = [
  'lat',
  'lon',
  'position',
  'ns',
  'ew',
  'zone',
  'datum',
  'description',
  'status',
  'created',
  'author',
  'id',
] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** How degrees are written as one number: `ddmm` is 4630.72 for 46° 30.72′, `e7` is 465120000. */
export const NOTATIONS = ['degrees', 'ddmm', 'ddmmss', 'e6', 'e7'] as const;
export type Notation = (typeof NOTATIONS)[number];

/** A surveyor's list with no header: point, northing and easting in either order, height, description. */
export const POINT_FORMATS = ['PNEZD', 'PENZD'] as const;
export type PointFormat = (typeof POINT_FORMATS)[number];

const name = z.string().max(1000);

/** The user's answers and corrections, for the import dialog and the command line alike. */
export const importOptionsSchema = z.strictObject({
  /** Such as `EPSG:25832`, or a PROJ string. It overrides what the file says. */
  crs: z.string().max(5000).optional(),
  encoding: name.optional(),
  separator: z.string().length(1).optional(),
  /** By default, every sheet that has positions is read. */
  sheet: name.optional(),
  /** Of a GIS file. By default, the only one that has points. */
  layer: name.optional(),
  /** The header of the column for each role; null for none. Roles left out are detected. */
  columns: z.partialRecord(z.enum(COLUMN_ROLES), name.nullable()).optional(),
  /** Of the two numbers in a `position` column. */
  axisOrder: z.enum(['lat-lon', 'lon-lat']).optional(),
  notation: z.enum(NOTATIONS).optional(),
  /** What an O beside a longitude stands for. */
  letterO: z.enum(['east', 'west']).optional(),
  /** For UTM zones that do not tell it. */
  hemisphere: z.enum(['north', 'south']).optional(),
  pointFormat: z.enum(POINT_FORMATS).optional(),
  dateOrder: z.enum(['day-month', 'month-day']).optional(),
  /** Import each line, area and track as a note at its centre. */
  shapes: z.boolean().optional(),
  /** Of a camera's clock: an offset like `+02:00` or a name like `Europe/Berlin`. */
  timeZone: name.optional(),
  /** How many seconds a camera's clock is ahead of the true time in its zone. */
  clockAhead: z.int().min(-4e9).max(4e9).optional(),
  /** Added to every note. They are no part of its identity. */
  tags: tagsSchema.optional(),
});
export type ImportOptions = z.infer<typeof importOptionsSchema>;

/** The option that would let a refused file be read. For `reading`, the candidates have them. */
export type Need =
  'crs' | 'encoding' | 'separator' | 'layer' | 'columns' | 'axisOrder' | 'dateOrder' | 'reading';

/** One way to read a file's positions, which the user can choose. */
export interface Candidate {
  readonly label: string;
  /** What to add to the options to have it. */
  readonly options: ImportOptions;
  /** Some of its positions, in degrees. None while its coordinate system is not known. */
  readonly points: readonly (readonly [lon: number, lat: number])[];
  /** Such as "in Austria". */
  readonly whereabouts?: string;
}

/** A layer of a GIS file, for the user to choose by. */
export interface LayerSummary {
  readonly name: string;
  readonly count: number;
  readonly holds: 'points' | 'shapes' | 'rows';
}

/** How a table was read, or as far as it could be. */
export interface TableLayout {
  readonly headers: readonly string[];
  /** The first row's values, to show beside the headers. */
  readonly example: readonly string[];
  readonly columns: Partial<Record<ColumnRole, string>>;
  /** Of a workbook: all its sheets. The headers are those of the first one that was read. */
  readonly sheets?: readonly string[];
  /** Of a text file. */
  readonly encoding?: string;
  readonly separator?: string;
}
