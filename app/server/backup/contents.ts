import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { z } from 'zod';
import type { Tables } from '../database/tables';
import type { Entry } from './archive';

/**
 * The tables of a backup with their primary keys, each after those that it refers to. The search
 * tables are rebuilt, and desktops send staged parts again when asked. A photo's file is an entry
 * of its own.
 */
export const BACKED_UP = {
  server: ['id'],
  users: ['key'],
  tokens: ['hash'],
  templates: ['id'],
  changes: ['key'],
  notes: ['number'],
  note_versions: ['note', 'version'],
  note_tags: ['note', 'version', 'key'],
  note_comments: ['note', 'place'],
  note_conflicts: ['note', 'place'],
  photos: ['hash'],
  note_photos: ['hash', 'note'],
} as const satisfies { [Table in keyof Tables]?: readonly (keyof Tables[Table])[] };

export type BackedUpTable = keyof typeof BACKED_UP;

export const TABLES = Object.keys(BACKED_UP) as BackedUpTable[];

export const MANIFEST = 'manifest.json';

/** Starts the name of a photo's entry, which ends in its hash. */
export const PHOTO_ENTRY = 'photos/';

export const manifestSchema = z.object({
  schema: z.int(),
  madeAt: z.int(),
  notes: z.int(),
  users: z.int(),
  photos: z.int().default(0),
});
export type Manifest = z.infer<typeof manifestSchema>;

export type Row = Record<string, string | number | null>;

export const entryNameOf = (table: BackedUpTable): string => `tables/${table}.json.gz`;

/** An entry holds some of a table's rows, as a JSON list of objects. */
export async function packRows(table: BackedUpTable, rows: readonly Row[]): Promise<Entry> {
  const bytes = await promisify(gzip)(JSON.stringify(rows), { level: 3 });
  return { name: entryNameOf(table), bytes };
}

export const unpackRows = async ({ bytes }: Entry): Promise<Row[]> =>
  JSON.parse((await promisify(gunzip)(bytes)).toString()) as Row[];
