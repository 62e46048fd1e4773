import type { TagLine } from '../../shared/bulk/tag-text';
import type { Note } from '../../shared/notes/note';

/** Every key of the notes, with the value that they all share, or null where they differ. */
export function sharedTags(notes: readonly Note[]): TagLine[] {
  const seen = new Map<string, { value: string | null; count: number }>();
  for (const { tags } of notes)
    for (const [key, value] of tags) {
      const entry = seen.get(key);
      if (!entry) seen.set(key, { value, count: 1 });
      else [entry.value, entry.count] = [entry.value === value ? value : null, entry.count + 1];
    }
  return [...seen]
    .map(([key, { value, count }]): TagLine => [key, count === notes.length ? value : null])
    .sort((a, b) => (a[0] < b[0] ? -1 : 1));
}
