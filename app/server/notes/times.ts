import { lastSetBy } from '../../shared/notes/history';
import { firstVersion, type Note, type Trace } from '../../shared/notes/note';

/**
 * When an event happened: at its source if it was imported, else when the server got it. Never later
 * than that, so no wrong clock keeps a note among the newest.
 */
export function eventTime({ stamp, origin }: Trace): number {
  const received = stamp.receivedAt ?? stamp.madeAt;
  return Math.min(origin?.at ?? received, received);
}

export const creationTime = (note: Note): number => eventTime(firstVersion(note));

/** The time of the latest version or visible comment. */
export function updateTime(note: Note): number {
  let time = -Infinity;
  for (const version of note.history) time = Math.max(time, eventTime(version));
  for (const comment of note.comments)
    if (!comment.withdrawn) time = Math.max(time, eventTime(comment));
  return time;
}

export const closingTime = (note: Note): number | null =>
  note.status === 'closed' ? eventTime(lastSetBy(note, 'status')) : null;
