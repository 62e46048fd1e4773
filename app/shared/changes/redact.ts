import {
  keyedFields,
  readField,
  tagField,
  writeField,
  type Field,
  type Value,
} from '../notes/fields';
import { fullHistory, valuesOf } from '../notes/history';
import {
  isOpenConflict,
  keyOf,
  type Comment,
  type Conflict,
  type Dispute,
  type Note,
  type NoteState,
  type Stamp,
  type Version,
} from '../notes/note';
import { Refusal, type Redaction } from './change';

const isText = (field: Field): boolean => field !== 'status' && field !== 'position';

const blank = (field: Field): Value => (field === 'description' ? '' : null);

const textsOf = (state: NoteState): [Field, Value][] =>
  ['description' as const, ...keyedFields(state)].map((field) => [field, readField(state, field)]);

/** Takes text out of a note's record for good. Only moderators get here. */
export function redact(note: Note, target: Redaction, stamp: Stamp): Note | Refusal {
  const result =
    'version' in target ? redactVersion(note, target.version) : redactComment(note, target.comment);
  if (result instanceof Refusal || result === note) return result;
  return { ...result, redactedAt: stamp.receivedAt ?? stamp.madeAt };
}

function redactComment(note: Note, id: string): Note | Refusal {
  const index = note.comments.findIndex((comment) => keyOf(comment) === id);
  const comment = note.comments[index];
  if (!comment) return new Refusal('invalid', 'The note has no such comment.');
  if (comment.redacted) return note;
  const emptied: Comment = {
    ...comment,
    text: '',
    tags: undefined,
    withdrawn: true,
    redacted: true,
  };
  return { ...note, comments: note.comments.with(index, emptied) };
}

/**
 * Removes a version's description, tags and photos wherever they stand, except those that a visible note
 * still shows, and the values that lost a settled conflict at that version.
 */
function redactVersion(note: Note, number: number): Note | Refusal {
  const versions = fullHistory(note);
  const target = versions[number - 1];
  if (!target) return new Refusal('invalid', `The note has no version ${number}.`);
  const lost = note.conflicts
    .filter(
      (conflict) =>
        conflict.version === number && isText(conflict.field) && !isOpenConflict(conflict),
    )
    .flatMap(({ field, value, earlier = [] }) =>
      [value, ...earlier].map((text): [Field, Value] => [field, text]),
    );
  const banned = [...textsOf(target.state), ...lost].filter(
    ([field, text]) =>
      text !== blank(field) && (note.status === 'hidden' || readField(note, field) !== text),
  );
  if (banned.length === 0)
    return target.redacted
      ? note
      : new Refusal(
          'invalid',
          `The note still shows all that version ${number} says. Edit or hide the note first, then redact.`,
        );

  const cleanValue = (field: Field, value: Value): Value =>
    banned.some((entry) => entry[0] === field && entry[1] === value) ? blank(field) : value;
  const cleanState = (state: NoteState): NoteState =>
    banned.reduce(
      (cleaned, [field, text]) =>
        readField(cleaned, field) === text ? writeField(cleaned, field, blank(field)) : cleaned,
      state,
    );

  const history = versions.map(
    ({ stamp, origin, before, redacted, state, number: own }): Version => {
      const cleaned = cleanState(state);
      return {
        stamp,
        origin,
        before: before
          ?.map(([field, old]) => [field, cleanValue(field, old)] as const)
          .filter(([field, old]) => !isText(field) || old !== readField(cleaned, field)),
        redacted: cleaned !== state || own === number ? true : redacted,
      };
    },
  );
  // A key can be the offence, so one that is left with no value anywhere goes too.
  const isGone = (field: Field): boolean =>
    field !== 'description' &&
    banned.some((entry) => entry[0] === field) &&
    [
      ...valuesOf(note, field),
      ...note.conflicts
        .filter((c) => c.field === field)
        .flatMap((c) => [c.base, c.value, ...(c.earlier ?? [])]),
    ].every((value) => cleanValue(field, value) === null);
  const conflicts = note.conflicts.map((conflict): Conflict => ({
    ...conflict,
    field: isGone(conflict.field) ? tagField('(redacted)') : conflict.field,
    base: cleanValue(conflict.field, conflict.base),
    value: cleanValue(conflict.field, conflict.value),
    earlier: conflict.earlier?.filter((value) => cleanValue(conflict.field, value) === value),
  }));
  const { description, tags, photos } = cleanState(note);
  return { ...note, description, tags, photos, history, conflicts };
}

/** An edit made before a redaction may name the redacted text as the value that it began from. */
export function withoutRedactedBase(note: Note, dispute: Dispute): Dispute {
  const { field, base } = dispute;
  const mayBeRedacted =
    note.redactedAt !== undefined && isText(field) && !valuesOf(note, field).includes(base);
  return mayBeRedacted ? { ...dispute, base: blank(field) } : dispute;
}
