import { tagKeyOf, positionFromValue, type Field, type Value } from '../../shared/notes/fields';
import { nameOf, type Note, type Trace } from '../../shared/notes/note';
import { formatPosition } from '../../shared/notes/position';
import { getTag } from '../../shared/notes/tags';

/** What stands for a note in a list: the start of its description, or else of its name. */
export const headlineOf = (note: Note): string =>
  note.description.slice(0, 200).trim() || (getTag(note.tags, 'name') ?? 'No description');

export const titleOf = (note: Note): string =>
  note.number === null ? 'Note' : `Note ${note.number}`;

export const authorOf = (trace: Trace): string =>
  nameOf(trace) ?? (trace.origin ? 'Anonymous' : 'You');

export function fieldName(field: Field): string {
  const key = tagKeyOf(field);
  return key === null ? field : `tag ${key}`;
}

/** A field's value for people; null stays null, for the caller to word. */
export const displayValue = (field: Field, value: Value): Value =>
  field === 'position' && value !== null ? formatPosition(positionFromValue(value)) : value;
