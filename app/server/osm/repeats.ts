import { diffStates } from '../../shared/notes/fields';
import { fullHistory } from '../../shared/notes/history';
import type { Note, NoteState, Trace } from '../../shared/notes/note';
import { tileOf } from '../../shared/notes/position';
import { NO_TAGS, type Tags } from '../../shared/notes/tags';
import type { Queries } from '../database/tables';
import { loadNotes, type StoredNote } from '../notes/load';
import type { User } from '../users/users';

// Clients resend after a lost reply, perhaps to another process, so only the database can tell.

const WINDOW_MILLISECONDS = 60_000;

export interface Attempt {
  readonly author: User;
  readonly now: number;
}

const isRecent = ({ stamp, origin }: Trace, { author, now }: Attempt): boolean =>
  !origin && stamp.author === author.name && (stamp.receivedAt ?? 0) >= now - WINDOW_MILLISECONDS;

export const repeatsComment = (note: Note, text: string, tags: Tags, attempt: Attempt): boolean =>
  note.comments.some(
    (comment) =>
      isRecent(comment, attempt) &&
      !comment.action &&
      !comment.withdrawn &&
      comment.text === text &&
      JSON.stringify(comment.tags ?? NO_TAGS) === JSON.stringify(tags),
  );

export async function findRepeatedNote(
  db: Queries,
  state: NoteState,
  attempt: Attempt,
): Promise<StoredNote | undefined> {
  const rows = await db
    .selectFrom('search_notes as near')
    .select('near.note')
    .where('near.tile', '=', tileOf(state))
    .where('near.lat', '=', state.lat)
    .where('near.lon', '=', state.lon)
    .where('near.created_at', '>=', attempt.now - WINDOW_MILLISECONDS)
    .where(
      (where) =>
        where
          .selectFrom('note_versions as first')
          .select('first.description')
          .whereRef('first.note', '=', 'near.note')
          .where('first.version', '=', 1),
      '=',
      state.description,
    )
    .execute();
  const notes = await loadNotes(db, { numbers: rows.map((row) => row.note) });
  return notes.find((note) => {
    const [first] = fullHistory(note);
    return first && isRecent(first, attempt) && diffStates(first.state, state).length === 0;
  });
}
