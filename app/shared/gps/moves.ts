import { positionValue, tagField, tagKeyOf, type Field, type FieldEdit } from '../notes/fields';
import type { NoteState } from '../notes/note';
import { isGpsKey } from './fix';

/* The `gps:` tags vouch for the position that a fix gave, so they go and come back with it. */

const isGpsField = (field: Field): boolean => isGpsKey(tagKeyOf(field) ?? '');

/**
 * Adds the removal of those tags to edits that move the note. Edits that set one bring a fix of
 * their own, and a move from where the note no longer is only becomes a conflict.
 */
export function droppingFix(note: NoteState, set: readonly FieldEdit[]): readonly FieldEdit[] {
  const move = set.find(([field]) => field === 'position');
  if (!move || move[1] !== positionValue(note)) return set;
  if (set.some(([field, , after]) => isGpsField(field) && after !== null)) return set;
  const removals = note.tags
    .map(([key, value]): FieldEdit => [tagField(key), value, null])
    .filter(([field]) => isGpsField(field) && !set.some(([other]) => other === field));
  return [...set, ...removals];
}

/** An undo that gives way to someone's later move must not bring the old position's tags back. */
export function withoutOvertakenFix(
  note: NoteState,
  undo: readonly FieldEdit[],
): readonly FieldEdit[] {
  const move = undo.find(([field]) => field === 'position');
  if (!move || move.includes(positionValue(note))) return undo;
  return undo.filter(([field]) => !isGpsField(field));
}
