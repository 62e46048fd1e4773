import { claimName } from '../survey';

export const MAX_NAME_BYTES = 10;
export const MAX_VALUE_BYTES = 254;
export const MAX_FIELDS = 255;

/** The fields that Cairn's export gives a meaning. Tags stand between the two groups. */
export const LEADING_FIELDS = ['descr', 'status'] as const;
export const TRAILING_FIELDS = [
  'created_at',
  'author',
  'closed_at',
  'cairn_src',
  'cairn_id',
  'cairn_ver',
  /** The names of the row's fields whose values are not whole, with spaces between them. */
  'cairn_cut',
  'cairn_fmt',
] as const;
export const OWN_FIELDS = [...LEADING_FIELDS, ...TRAILING_FIELDS];
export type OwnField = (typeof OWN_FIELDS)[number];

/** In `cairn_cut`, when the names do not fit: any of the row's values may be cut. */
export const ANY_FIELD = '*';

/** The file beside the others that says which key each renamed field stands for. */
export const KEYS_EXTENSION = 'cairn';

/** The longest start of a text that fits, ending on a character's edge. */
export function startWithin(text: string, bytes: number): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(bytes));
  return text.slice(0, read);
}

/** Other programs take these for a row's number or geometry. */
const RESERVED = ['fid', 'oid', 'objectid', 'shape', 'geom', 'geometry'];

/** ArcGIS allows no other names, and GDAL changes some others when it saves a copy. */
const isPlain = (key: string): boolean =>
  /^\p{L}[\p{L}\p{M}\d_]*$/u.test(key) && Buffer.byteLength(key) <= MAX_NAME_BYTES;

/** Every renamed field ends in a number, so that it is known for one even without the list of keys. */
export const looksRenamed = (field: string): boolean => /_\d+$/.test(field);

/** A key that can be a field's name has it, and the others get a short one, as `addr_str_1`. */
export function fieldsFor(keys: readonly string[]): Map<string, string> {
  const taken = new Set([...OWN_FIELDS, ...RESERVED]);
  const fields = new Map<string, string>();
  for (const key of keys) {
    if (!isPlain(key) || taken.has(key.toLowerCase())) continue;
    taken.add(key.toLowerCase());
    fields.set(key, key);
  }
  for (const key of keys.filter((one) => !fields.has(one))) {
    const stem = key.replace(/[^\p{L}\p{M}\d]+/gu, '_').replace(/^\P{L}+/u, '') || 'tag';
    const numbered = (attempt: number): string => {
      const suffix = `_${attempt + 1}`;
      return startWithin(stem, MAX_NAME_BYTES - suffix.length).replace(/_$/, '') + suffix;
    };
    fields.set(key, claimName(taken, numbered));
  }
  return fields;
}
