import { photoHashOf } from '../notes/fields';
import type { Note } from '../notes/note';
import type { Photo } from '../notes/photos';

const NONE: readonly never[] = [];

/** The hashes of the photos that any version of the note has. Cheap for a note that never had one. */
export function photosEverOn(note: Note | undefined): readonly string[] {
  let hashes = note?.photos && new Set(note.photos.map(([hash]) => hash));
  for (const { before } of note?.history ?? NONE)
    for (const [field, old] of before ?? NONE) {
      const hash = old === null ? null : photoHashOf(field);
      if (hash !== null) (hashes ??= new Set()).add(hash);
    }
  return hashes ? [...hashes] : NONE;
}

/** The hashes of the photos that the note has now, unless it is hidden. */
export const photosShownOn = (note: Note | undefined): readonly string[] =>
  note?.photos && note.status !== 'hidden' ? note.photos.map(([hash]) => hash) : NONE;

/** By when each was first added, so that undoing a removal puts a photo back in its place. */
export function photosInOrder({ photos = [], history }: Note): Photo[] {
  const places = new Map<string, number>();
  for (const [field, old] of history.flatMap(({ before = [] }) => before)) {
    const hash = photoHashOf(field);
    if (hash !== null && !places.has(hash)) places.set(hash, old === null ? places.size : -1);
  }
  return photos.toSorted(([a], [b]) => (places.get(a) ?? -1) - (places.get(b) ?? -1));
}

/** A field or a state’s photo. Not a note’s source, which may be `photo:HASH` and outlives a redaction. */
const MENTION = /\["photo:([0-9a-f]{64})"|\["([0-9a-f]{64})","image\//g;

/** The photos that the JSON of edits or notes names, found without parsing it. */
export const photosNamedIn = (json: string): string[] =>
  Array.from(json.matchAll(MENTION), ([, inField, inState]) => inField ?? inState ?? '');
