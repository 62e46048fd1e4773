import { randomUUID } from 'node:crypto';
import type { Edit, Refusal, Step } from '../../shared/changes/change';
import { editOf } from '../../shared/changes/edits';
import type { NoteState } from '../../shared/notes/note';
import type { Queries } from '../database/tables';
import { ApiError } from '../errors';
import { checkRole } from '../http/gate';
import { commitChange } from '../notes/commit';
import { loadNotes, type StoredNote } from '../notes/load';
import { ANONYMOUS } from '../database/anonymous';
import { authenticate, type User } from '../users/users';
import { readableNote } from './lookup';
import { findRepeatedNote, type Attempt } from './repeats';
import { noteDocument, type DataDocument } from './reply/documents';
import { Viewer } from './reply/view';
import type { Call } from './route';

const STATUSES: Record<Refusal['code'], number> = {
  invalid: 400,
  forbidden: 403,
  'unknown-note': 404,
};

/** Checks, writes and reads the reply under the writer lock, so that nothing comes between them. */
function transact(
  call: Call,
  work: (db: Queries, attempt: Attempt) => Promise<StoredNote>,
): Promise<DataDocument> {
  return call.database.write(async (db) => {
    // Again, because the token may have been revoked while the body arrived.
    const author = call.user ? await authenticate(db, call.token) : ANONYMOUS;
    checkRole(author, call.access);
    const note = await work(db, { author, now: call.environment.now() });
    const viewer = await Viewer.of(db, [note], call.links);
    return noteDocument(viewer.note(note), call.links);
  });
}

async function commit(
  db: Queries,
  author: User,
  { client, environment }: Call,
  label: string,
  edit: Edit,
): Promise<StoredNote> {
  const change = { id: randomUUID(), label, client, madeAt: environment.now(), parts: [[edit]] };
  const refusal = await commitChange(db, author, change, environment);
  if (refusal) throw new ApiError(STATUSES[refusal.code], refusal.reason);
  const [note] = await loadNotes(db, { ids: [edit.note] });
  if (!note) throw new Error(`Note ${edit.note} was written but cannot be read`);
  return note;
}

export function createNote(call: Call, state: NoteState): Promise<DataDocument> {
  const edit: Edit = { note: randomUUID(), base: 0, steps: [{ create: state }] };
  return transact(
    call,
    async (db, attempt) =>
      (await findRepeatedNote(db, state, attempt)) ??
      commit(db, attempt.author, call, 'Add note', edit),
  );
}

/** `plan` throws to refuse, and gives null when there is nothing to do. */
export function editNote(
  call: Call,
  id: number,
  label: string,
  plan: (note: StoredNote, attempt: Attempt) => Step | null,
): Promise<DataDocument> {
  return transact(call, async (db, attempt) => {
    const note = await readableNote(db, id, attempt.author);
    const step = plan(note, attempt);
    return step ? commit(db, attempt.author, call, label, editOf(note, step)) : note;
  });
}
