import type { Queries } from '../database/tables';
import { ApiError } from '../errors';
import { findNote } from '../notes/find';
import type { StoredNote } from '../notes/load';
import type { User } from '../users/users';

export const gone = ({ number }: StoredNote): ApiError =>
  new ApiError(410, `The note ${number} is hidden.`);

/** Only moderators can read a hidden note. */
export async function readableNote(
  db: Queries,
  id: number,
  user: User | null,
): Promise<StoredNote> {
  const note = await findNote(db, id);
  if (!note) throw new ApiError(404, `There is no note ${id}.`);
  if (note.status === 'hidden' && user?.role !== 'moderator') throw gone(note);
  return note;
}
