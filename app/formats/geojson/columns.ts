/** The properties that Cairn's export gives a meaning. All others are tags. */
const OWN_COLUMNS = new Set([
  'description',
  'status',
  'created_at',
  'closed_at',
  'author',
  'author_uid',
  'comments',
  'cairn_id',
  'cairn_source',
]);

const PREFIX = 'tag:';

/** Letter case is ignored, because GIS programs ignore it in column names. */
export const columnForKey = (key: string): string =>
  OWN_COLUMNS.has(key.toLowerCase()) || key.startsWith(PREFIX) ? PREFIX + key : key;

export function keyForColumn(column: string): string | undefined {
  if (OWN_COLUMNS.has(column)) return undefined;
  return column.startsWith(PREFIX) ? column.slice(PREFIX.length) : column;
}
