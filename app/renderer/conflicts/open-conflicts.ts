import type { Edit } from '../../shared/changes/change';
import { settleConflicts } from '../../shared/changes/edits';
import { statusDenial, type Actor } from '../../shared/changes/permissions';
import { valueFault } from '../../shared/changes/schema';
import { parsePosition } from '../../shared/notes/coordinates';
import {
  positionValue,
  readField,
  tagKeyOf,
  type Field,
  type Value,
} from '../../shared/notes/fields';
import {
  isOpenConflict,
  nameOf,
  type Conflict,
  type Note,
  type Stamp,
} from '../../shared/notes/note';
import { cleanText } from '../../shared/notes/text';
import { fieldName } from '../note/titles';

export interface NoteConflict {
  readonly note: Note;
  readonly conflict: Conflict;
}

/** Keep the value that stands, use the one that lost, or set a third. */
export type Choice = 'keep' | 'use' | { readonly value: Value };

export const openConflicts = (notes: readonly (Note | undefined)[]): NoteConflict[] =>
  notes.flatMap((note) =>
    note?.conflicts.length
      ? note.conflicts.filter(isOpenConflict).map((conflict) => ({ note, conflict }))
      : [],
  );

/** One person's same value for one field, as a bulk edit leaves when it loses on many notes. */
export const areAlike = (a: Conflict, b: Conflict): boolean =>
  a.field === b.field && a.value === b.value && nameOf(a) === nameOf(b);

/** The merge marks work on a note hidden meanwhile by a status conflict that changes nothing. */
export const isAboutHiding = ({ field, base, value }: Conflict): boolean =>
  field === 'status' && base === value;

/** Someone else's settling of the same disagreement, which this conflict's author had not seen. */
export const earlierSettling = ({ note, conflict }: NoteConflict): Stamp | undefined =>
  note.conflicts
    .slice(0, note.conflicts.indexOf(conflict))
    .findLast(
      ({ field, base, settledBy }) =>
        field === conflict.field &&
        base === conflict.base &&
        settledBy &&
        settledBy.author !== conflict.stamp.author,
    )?.settledBy;

export const titleOfConflict = (conflict: Conflict): string =>
  isAboutHiding(conflict)
    ? 'Edited while it was being hidden'
    : `Conflict in ${fieldName(conflict.field)}`;

/** A typed third value, or what is wrong with it. An empty tag value removes the tag. */
export function readThirdValue(field: Field, typed: string): Choice | { readonly fault: string } {
  if (field === 'position') {
    const position = parsePosition(typed);
    return typeof position === 'string' ? { fault: position } : { value: positionValue(position) };
  }
  const value = tagKeyOf(field) === null ? cleanText(typed) : cleanText(typed.trim()) || null;
  const fault = valueFault(field, value);
  return fault ? { fault: `${fault}.` } : { value };
}

/** The edits that settle these conflicts alike, or why the actor may not. */
export function settleAll(
  conflicts: readonly NoteConflict[],
  choice: Choice,
  actor: Actor,
): Edit[] | string {
  const byNote = new Map<Note, [Conflict, Value][]>();
  for (const { note, conflict } of conflicts) {
    let value = typeof choice === 'object' ? choice.value : conflict.value;
    if (choice === 'keep') value = readField(note, conflict.field);
    const denial = conflict.field === 'status' ? statusDenial(note, value, actor) : null;
    if (denial) return denial;
    byNote.set(note, [...(byNote.get(note) ?? []), [conflict, value]]);
  }
  return [...byNote].map(([note, choices]) => settleConflicts(note, choices));
}
