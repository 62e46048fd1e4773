import type { NoteState, Status } from './note';
import { photoTypeIn, withPhoto } from './photos';
import type { Position } from './position';
import { getTag, withTag } from './tags';

/** The unit of merging: two edits clash only when they set the same field. */
export type Field = 'status' | 'description' | 'position' | `tag:${string}` | `photo:${string}`;

/** Every field reads as text, so that one rule merges them all. Null is an absent tag or photo. */
export type Value = string | null;

export type FieldEdit = readonly [field: Field, before: Value, after: Value];

export const tagField = (key: string): Field => `tag:${key}`;

export const tagKeyOf = (field: string): string | null =>
  field.startsWith('tag:') ? field.slice(4) : null;

/** Its value is the photo's type. With only that or null to choose from, it never conflicts. */
export const photoField = (hash: string): Field => `photo:${hash}`;

export const photoHashOf = (field: string): string | null =>
  field.startsWith('photo:') ? field.slice(6) : null;

/** The fields of the tags and photos that a state has. */
export const keyedFields = ({ tags, photos = [] }: NoteState): Field[] => [
  ...tags.map(([key]) => tagField(key)),
  ...photos.map(([hash]) => photoField(hash)),
];

export const positionValue = ({ lat, lon }: Position): string => `${lat},${lon}`;

export function positionFromValue(value: string): Position {
  const [lat = NaN, lon = NaN] = value.split(',').map(Number);
  return { lat, lon };
}

export function readField(state: NoteState, field: Field): Value {
  if (field === 'status') return state.status;
  if (field === 'description') return state.description;
  if (field === 'position') return positionValue(state);
  const key = tagKeyOf(field);
  if (key !== null) return getTag(state.tags, key);
  return photoTypeIn(state.photos, photoHashOf(field) ?? '');
}

/** A field that only a later release knows is passed over. */
export function writeField(state: NoteState, field: Field, value: Value): NoteState {
  let { status, description, lat, lon, tags, photos } = state;
  const key = tagKeyOf(field);
  if (key !== null) tags = withTag(tags, key, value);
  else if (field === 'status') status = value as Status;
  else if (field === 'description') description = value ?? '';
  else if (field === 'position') ({ lat, lon } = positionFromValue(value ?? ''));
  else if (field.startsWith('photo:')) photos = withPhoto(photos, photoHashOf(field) ?? '', value);
  return { status, description, lat, lon, tags, photos };
}

export function diffStates(from: NoteState, to: NoteState): FieldEdit[] {
  const keys = new Set([...keyedFields(from), ...keyedFields(to)]);
  const fields: Field[] = ['status', 'description', 'position', ...[...keys].sort()];
  return fields
    .map((field): FieldEdit => [field, readField(from, field), readField(to, field)])
    .filter(([, before, after]) => before !== after);
}
