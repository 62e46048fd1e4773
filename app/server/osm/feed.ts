import type { Queries } from '../database/tables';
import { findRecentEvents, type NoteQuery } from '../notes/find';
import { updateTime } from '../notes/times';
import type { Links } from './reply/links';
import { Viewer, type EntryView, type NoteView } from './reply/view';

const MOST_NOTES = 10_000;

/**
 * The newest entries of all threads, newest first. An edit makes a note recent without adding to
 * its thread, so more notes are read until none that is left could hold a newer entry.
 */
export async function readFeed(
  db: Queries,
  query: Pick<NoteQuery, 'boxes' | 'tags' | 'closedSince' | 'limit'>,
  links: Links,
): Promise<(readonly [NoteView, EntryView])[]> {
  for (let limit = query.limit; ; limit = Math.min(limit * 10, MOST_NOTES)) {
    const notes = await findRecentEvents(db, { ...query, limit });
    const viewer = await Viewer.of(db, notes, links);
    const items = notes
      .map((note) => viewer.note(note))
      .flatMap((view) => view.thread.toReversed().map((entry) => [view, entry] as const))
      .sort((a, b) => b[1].at - a[1].at)
      .slice(0, query.limit);
    const [lastNote, lastEntry] = [notes[limit - 1], items.at(-1)?.[1]];
    if (!lastNote || !lastEntry || lastEntry.at >= updateTime(lastNote) || limit >= MOST_NOTES)
      return items;
  }
}
