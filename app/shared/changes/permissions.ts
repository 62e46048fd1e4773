import type { Value } from '../notes/fields';
import { firstVersion, type Comment, type Note } from '../notes/note';
import type { Role } from './change';

export interface Actor {
  readonly name: string;
  readonly role: Role;
}

export const VIEWER_REASON =
  'Your role is viewer, which cannot edit. Ask your admin for the editor role.';

/** An imported event can repeat the hiding, so it is the last real change of status that counts. */
function hiderOf(note: Note): string {
  const hiding = note.history.findLast(({ before }) =>
    before?.some(([field, old]) => field === 'status' && old !== 'hidden'),
  );
  return (hiding ?? firstVersion(note)).stamp.author;
}

/** Says why the actor may not give the note this status; null if they may. */
export function statusDenial(note: Note, status: Value, actor: Actor): string | null {
  if (actor.role === 'moderator' || status === note.status) return null;
  const creator = firstVersion(note).stamp.author;
  if (status === 'hidden' && creator !== actor.name)
    return `Only ${creator}, who added the note, or a moderator can hide it.`;
  if (note.status === 'hidden' && hiderOf(note) !== creator)
    return 'A moderator hid the note, so only a moderator can restore it.';
  return null;
}

export const mayWithdraw = (comment: Comment, actor: Actor): boolean =>
  comment.stamp.author === actor.name;
