import { readField, type Field, type Value } from '../notes/fields';
import { fullHistory } from '../notes/history';
import { conflictId, isOpenConflict, type Conflict, type Dispute, type Note } from '../notes/note';
import type { Step } from './change';

/** The conflicts that the step would settle, had another person not got there first. */
export function settledByOthers(note: Note, step: Step, author: string): readonly Conflict[] {
  const { settle, yields } = step;
  if (!settle || yields) return [];
  return note.conflicts.filter(
    (conflict) =>
      conflict.settledBy &&
      conflict.settledBy.author !== author &&
      settle.some(([id, on]) => on && id === conflictId(conflict)),
  );
}

/** The same disagreement again, with the value that the later of two people chose. */
export const renewed = (conflict: Conflict, value: Value): Dispute => ({
  field: conflict.field,
  // A status conflict whose base is its value would mean work on a hidden note.
  base: value === conflict.base ? conflict.value : conflict.base,
  value,
});

/** Keeping a value sets nothing, so what the author kept is worked out from the history. */
export function disputeOverKeeping(
  note: Note,
  conflict: Conflict,
  base: number,
  author: string,
): Dispute | undefined {
  const { field, settledBy } = conflict;
  const versions = fullHistory(note).filter(
    ({ number, edits }) => number === 1 || edits.some(([other]) => other === field),
  );
  if (!versions.some(({ stamp }) => stamp.change === settledBy?.change)) return undefined;

  const seen = base > 0 && base <= note.version ? base : conflict.version;
  if (hasLostSince(note, field, seen, author)) return undefined;
  const known = versions.findLast(({ number, stamp }) => number <= seen || stamp.author === author);
  const kept = readField(known?.state ?? note, field);
  return kept === readField(note, field) ? undefined : renewed(conflict, kept);
}

/** If so, that conflict already holds the value that the author had before them. */
const hasLostSince = (note: Note, field: Field, version: number, author: string): boolean =>
  note.conflicts.some(
    (conflict) =>
      isOpenConflict(conflict) &&
      conflict.field === field &&
      conflict.version > version &&
      conflict.stamp.author === author,
  );
