import { claimName } from '../survey';

export const NOTES_TABLE = 'notes';
export const COMMENTS_TABLE = 'comments';

/** The columns that Cairn's export gives a meaning, with their types. Tags stand between the two groups. */
export const LEADING_COLUMNS = { description: 'TEXT', status: "TEXT DEFAULT 'open'" } as const;
export const TRAILING_COLUMNS = {
  created_at: 'DATETIME',
  author: 'TEXT',
  author_uid: 'INTEGER',
  closed_at: 'DATETIME',
  cairn_source: 'TEXT',
  cairn_id: 'TEXT',
  cairn_version: 'TEXT',
  cairn_format: 'MEDIUMINT',
} as const;
export type NoteColumn = keyof typeof LEADING_COLUMNS | keyof typeof TRAILING_COLUMNS;

/** A JSON object of the tags whose keys have no column. */
export const MORE_TAGS = 'cairn_more_tags';

/** SQLite allows 2,000 columns. Some are Cairn's own, and some are left for the user to add. */
export const MAX_TAG_COLUMNS = 1900;

/** A GIS relates the tables by `note_fid`. `cairn_id` still holds when the notes are numbered anew. */
export const COMMENT_COLUMNS = {
  note_fid: `INTEGER REFERENCES ${NOTES_TABLE} (fid) ON DELETE CASCADE`,
  text: 'TEXT',
  action: "TEXT DEFAULT 'commented'",
  created_at: 'DATETIME',
  author: 'TEXT',
  author_uid: 'INTEGER',
  tags: 'TEXT',
  cairn_id: 'TEXT',
  cairn_key: 'TEXT',
} as const;
export type CommentColumn = keyof typeof COMMENT_COLUMNS;

/** Cairn's own, in this format and others, and those that SQLite or GDAL take for a row's number, geometry or style. */
const RESERVED = new Set([
  ...Object.keys({ ...LEADING_COLUMNS, ...TRAILING_COLUMNS }),
  MORE_TAGS,
  ...['cairn_thread', 'cairn_ver', 'cairn_fmt'],
  ...['fid', 'ogc_fid', 'rowid', '_rowid_', 'oid', 'geom', 'geometry'],
  ...['ogr_geometry', 'ogr_geom_wkt', 'ogr_geom_area', 'ogr_style'],
]);

const PREFIX = /^tag\d*:/i;

/**
 * SQLite ignores letter case in names, so `name`, `Name` and `NAME` become `name`, `tag:Name` and
 * `tag2:NAME`. The name alone tells the key, also in a layer that was saved to another file.
 */
export function columnsFor(keys: readonly string[]): Map<string, string> {
  const taken = new Set(RESERVED);
  const columnFor = (key: string): string =>
    claimName(taken, (attempt) => {
      const rank = attempt + Number(PREFIX.test(key));
      return rank === 0 ? key : `tag${rank === 1 ? '' : rank}:${key}`;
    });
  return new Map(keys.map((key) => [key, columnFor(key)]));
}

/** Undefined for a column that holds no tag. */
export function keyForColumn(column: string): string | undefined {
  return isOwnColumn(column.toLowerCase()) ? undefined : column.replace(PREFIX, '');
}

const isOwnColumn = (name: string): boolean =>
  [MORE_TAGS, 'fid'].includes(name) ||
  Object.hasOwn(LEADING_COLUMNS, name) ||
  Object.hasOwn(TRAILING_COLUMNS, name);
