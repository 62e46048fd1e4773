import { droppingFix } from '../gps/moves';
import { diffStates, readField, type Field, type FieldEdit, type Value } from '../notes/fields';
import {
  confirmedVersion,
  conflictId,
  type Conflict,
  type Note,
  type NoteState,
  type Status,
} from '../notes/note';
import type { Position } from '../notes/position';
import { NO_TAGS, toTags, type Tag, type Tags } from '../notes/tags';
import type { Edit, Step } from './change';

export type Assignment = readonly [field: Field, value: Value];

export const editOf = (note: Note, step: Step): Edit => ({
  note: note.id,
  base: confirmedVersion(note),
  steps: [step],
});

export function createNote(
  id: string,
  { lat, lon }: Position,
  client: string,
  given: readonly Tag[] = [],
  description = '',
): Edit {
  const tags = toTags([['created_by', client], ...given]);
  return {
    note: id,
    base: 0,
    steps: [{ create: { status: 'open', description, lat, lon, tags } }],
  };
}

function differences(note: Note, assignments: readonly Assignment[]): readonly FieldEdit[] {
  const set = assignments
    .map(([field, value]): FieldEdit => [field, readField(note, field), value])
    .filter(([, before, after]) => before !== after);
  return droppingFix(note, set);
}

/** Null when the note has these values already: what is not changed gets no version. */
export function setFields(note: Note, assignments: readonly Assignment[]): Edit | null {
  const set = differences(note, assignments);
  return set.length > 0 ? editOf(note, { set }) : null;
}

const remark = (text: string, tags: Tags): Step['comment'] =>
  tags.length > 0 ? { text, tags } : { text };

export function setStatus(
  note: Note,
  status: Status,
  text = '',
  tags: Tags = NO_TAGS,
): Edit | null {
  if (note.status === status) return null;
  return editOf(note, {
    set: [['status', note.status, status]],
    comment: text || tags.length > 0 ? remark(text, tags) : undefined,
  });
}

export const addComment = (note: Note, text: string, tags: Tags = NO_TAGS): Edit =>
  editOf(note, { comment: remark(text, tags) });

export function restoreState(note: Note, state: NoteState): Edit | null {
  const set = diffStates(note, state);
  return set.length > 0 ? editOf(note, { set }) : null;
}

/** Settles conflicts of one note, each with the value that its field is to have. */
export function settleConflicts(
  note: Note,
  choices: readonly (readonly [Conflict, Value])[],
): Edit {
  const values = new Map(choices.map(([conflict, value]) => [conflict.field, value]));
  const set = differences(note, [...values]);
  return editOf(note, {
    set: set.length > 0 ? set : undefined,
    settle: choices.map(([conflict]) => [conflictId(conflict), true]),
  });
}
