import type { Note } from '../../shared/notes/note';

/** Member names, numbers and a share of a stamp, for a note and for each of its entries. */
const OVERHEAD_BYTES = 120;

const textBytes = (text: string | null | undefined): number =>
  (text ? Buffer.byteLength(text) : 0) + 4;

function pairBytes(pairs: readonly (readonly [string, string | null])[] = []): number {
  let bytes = 0;
  for (const [key, value] of pairs) bytes += textBytes(key) + textBytes(value);
  return bytes;
}

/** About how many bytes the note takes in a page; far cheaper than encoding it. */
export function estimateSize(note: Note): number {
  const entries = 1 + note.history.length + note.comments.length + note.conflicts.length;
  let bytes = entries * OVERHEAD_BYTES + textBytes(note.description) + pairBytes(note.tags);
  bytes += pairBytes(note.photos);
  for (const { before } of note.history) bytes += pairBytes(before);
  for (const { text, tags } of note.comments) bytes += textBytes(text) + pairBytes(tags);
  for (const { field, base, value, earlier = [] } of note.conflicts)
    for (const text of [field, base, value, ...earlier]) bytes += textBytes(text);
  return bytes;
}
