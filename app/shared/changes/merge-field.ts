import { photoHashOf, readField, type FieldEdit } from '../notes/fields';
import { lastSetIn, valuesOf } from '../notes/history';
import {
  isOpenConflict,
  nameOf,
  type Conflict,
  type Dispute,
  type Note,
  type Trace,
} from '../notes/note';

export interface FieldOutcome {
  /** Whether the edit's value becomes the note's. */
  readonly takes: boolean;
  readonly dispute?: Dispute;
  /** The author's own open conflict that this edit carries on from. */
  readonly supersedes?: Conflict;
}

const TAKES: FieldOutcome = { takes: true };
const LEAVES: FieldOutcome = { takes: false };

/** Decides one field of one step against the note's head. */
export function mergeField(
  note: Note,
  [field, before, after]: FieldEdit,
  base: number,
  trace: Trace,
  yields: boolean,
): FieldOutcome {
  const current = readField(note, field);
  // An undo must not bring back what a moderator took out.
  if (
    yields &&
    field !== 'status' &&
    note.redactedAt !== undefined &&
    !valuesOf(note, field).includes(after)
  )
    return LEAVES;
  if (current === before || (!yields && base <= note.version && lastSetIn(note, field) <= base))
    return current === after ? LEAVES : TAKES;
  // A photo is there or not, so there is no second value to keep.
  if (photoHashOf(field) !== null) return LEAVES;

  // A run of offline edits to one field is one disagreement, not one for each edit.
  const supersedes = note.conflicts.findLast(
    (conflict) =>
      isOpenConflict(conflict) &&
      conflict.field === field &&
      conflict.value === before &&
      nameOf(conflict) === nameOf(trace),
  );
  if (supersedes) {
    if (after === current || after === supersedes.base) return { takes: false, supersedes };
    const earlier = [...new Set([...(supersedes.earlier ?? []), before])].filter(
      (v) => v !== after,
    );
    const dispute = { field, base: supersedes.base, value: after, earlier };
    return { takes: false, supersedes, dispute };
  }

  if (current === after) return LEAVES;
  // An undo gives way, unless it is the only record of its value.
  if (yields && (field === 'status' || valuesOf(note, field).includes(after))) return LEAVES;
  return { takes: false, dispute: { field, base: before, value: after } };
}
