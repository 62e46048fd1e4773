import type { NoteState, Status } from './note';
import type { Position } from './position';
import { getTag, withTag } from './tags';

/** The unit of merging: two edits clash only when they set the same field. */
export type Field = 'status' | 'description' | 'position' | `tag:${string}`;

/** Every field reads as text, so that one rule merges them all. Null is an absent tag. */
export type Value = string | null;

export type FieldEdit = readonly [field: Field, before: Value, after: Value];

export const tagField = (key: string): Field => `tag:${key}`;

export const tagKeyOf = (field: string): string | null =>
  field.startsWith('tag:') ? field.slice(4) : null;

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
  return key === null ? null : getTag(state.tags, key);
}

/** A field that only a later release knows is passed over. */
export function writeField(state: NoteState, field: Field, value: Value): NoteState {
  let { status, description, lat, lon, tags } = state;
  const key = tagKeyOf(field);
  if (key !== null) tags = withTag(tags, key, value);
  else if (field === 'status') status = value as Status;
  else if (field === 'description') description = value ?? '';
  else if (field === 'position') ({ lat, lon } = positionFromValue(value ?? ''));
  return { status, description, lat, lon, tags };
}

export function diffStates(from: NoteState, to: NoteState): FieldEdit[] {
  const keys = new Set([...from.tags, ...to.tags].map(([key]) => key));
  const fields: Field[] = ['status', 'description', 'position', ...[...keys].sort().map(tagField)];
  return fields
    .map((field): FieldEdit => [field, readField(from, field), readField(to, field)])
    .filter(([, before, after]) => before !== after);
}
