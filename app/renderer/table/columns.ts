import { isGpsKey } from '../../shared/gps/fix';
import { tagField, tagKeyOf, type Field } from '../../shared/notes/fields';
import type { KeyCount } from '../facets/tag-tally';
import { DISTANCE } from '../search/ordering';

export interface Column {
  /** One of `OWN_COLUMNS`, or `tag:KEY`. */
  readonly id: string;
  readonly width: number;
}

export const OWN_COLUMNS = new Map([
  ['status', { name: 'Status', width: 92 }],
  ['description', { name: 'Description', width: 280 }],
  ['created', { name: 'Created', width: 110 }],
  ['updated', { name: 'Changed', width: 110 }],
  ['comments', { name: 'Comments', width: 104 }],
  ['version', { name: 'Version', width: 88 }],
  [DISTANCE, { name: 'Distance', width: 100 }],
]);

const TAG_WIDTH = 124;
const FIRST_KEYS = 5;

export const columnName = (id: string): string => tagKeyOf(id) ?? OWN_COLUMNS.get(id)?.name ?? id;

export const newColumn = (id: string): Column => ({
  id,
  width: OWN_COLUMNS.get(id)?.width ?? TAG_WIDTH,
});

/** The field that a column's cells edit, if they can be edited. */
export const fieldOfColumn = (id: string): Field | null =>
  id === 'description' || tagKeyOf(id) !== null ? (id as Field) : null;

/** Keys that Cairn adds by itself, which would crowd out those that say what a note is about. */
export const isBookkeeping = (key: string): boolean => key === 'created_by' || isGpsKey(key);

/** Until the user chooses: the most used keys. */
export function defaultColumns(keys: readonly KeyCount[]): Column[] {
  const used = keys.filter(({ key }) => !isBookkeeping(key)).slice(0, FIRST_KEYS);
  return ['status', 'description', ...used.map(({ key }) => tagField(key)), 'created'].map(
    newColumn,
  );
}
