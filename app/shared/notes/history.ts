import { readField, writeField, type Field, type FieldEdit, type Value } from './fields';
import { firstVersion, type Note, type NoteState, type Version } from './note';

export interface FullVersion extends Version {
  readonly number: number;
  readonly state: NoteState;
  /** What it changed; empty for the first. */
  readonly edits: readonly FieldEdit[];
}

/** Rebuilds the note's versions from its head, oldest first, leaving out those up to `after`. */
export function fullHistory(note: Note, after = 0): FullVersion[] {
  const { status, description, lat, lon, tags, photos } = note;
  let state: NoteState = { status, description, lat, lon, tags, photos };
  const versions: FullVersion[] = [];
  for (const version of note.history.slice(after).reverse()) {
    const before = version.before ?? [];
    const edits = before.map(([field, old]): FieldEdit => [field, old, readField(state, field)]);
    versions.push({ ...version, number: note.version - versions.length, state, edits });
    for (const [field, old] of before) state = writeField(state, field, old);
  }
  return versions.reverse();
}

const touches = (version: Version, field: Field): boolean =>
  version.before?.some((entry) => entry[0] === field) ?? true;

/** The number of the last version that set the field. The first version sets them all. */
export const lastSetIn = (note: Note, field: Field): number =>
  note.history.findLastIndex((version) => touches(version, field)) + 1;

export const lastSetBy = (note: Note, field: Field): Version =>
  note.history[lastSetIn(note, field) - 1] ?? firstVersion(note);

/** Every value that the field has had, oldest first; the last is the present one. */
export function valuesOf(note: Note, field: Field): Value[] {
  const earlier = note.history.flatMap(({ before = [] }) =>
    before.filter((entry) => entry[0] === field).map((entry) => entry[1]),
  );
  return [...earlier, readField(note, field)];
}

/** The status that a hidden note returns to. */
export const lastVisibleStatus = (note: Note): 'open' | 'closed' =>
  valuesOf(note, 'status').findLast((status) => status !== 'hidden') === 'closed'
    ? 'closed'
    : 'open';
