import { setImmediate } from 'node:timers/promises';
import { Refusal, type ChangeInfo, type Edit } from '../../shared/changes/change';
import { applyEdit, type MergeContext } from '../../shared/changes/merge';
import { MAX_PART_EDITS } from '../../shared/changes/parts';
import { parseEdits } from '../../shared/changes/schema';
import { chunks } from '../database/bulk';
import { attempt } from '../database/database';
import type { Counters, Queries } from '../database/tables';
import type { Environment } from '../environment';
import type { User } from '../users/users';
import { loadNotes } from './load';
import { NoteWriter } from './save';

export interface IncomingChange extends ChangeInfo {
  readonly byValue?: boolean;
  /** Lists of edits, not yet checked. Only one is in memory at a time. */
  readonly parts: Iterable<unknown> | AsyncIterable<unknown>;
}

/** Those of the ids that are in the log, in the order given. */
export async function loggedChanges(db: Queries, ids: readonly string[]): Promise<Set<string>> {
  if (ids.length === 0) return new Set();
  const rows = await db.selectFrom('changes').select('id').where('id', 'in', ids).execute();
  const found = new Set(rows.map((row) => row.id));
  return new Set(ids.filter((id) => found.has(id)));
}

/**
 * The one way that notes are written. Call it inside `Database.write`, with a change that is not
 * in the log. It applies and logs the whole change, or leaves nothing behind and says why.
 */
export function commitChange(
  db: Queries,
  author: User,
  change: IncomingChange,
  environment: Environment,
): Promise<Refusal | null> {
  return attempt(
    db,
    () => applyChange(db, author, change, environment),
    (refusal) => !refusal,
  );
}

/** Ends a transaction in which `commitOrAbort` met a refusal. */
export class Aborted extends Error {}

/**
 * The same in half the time, for a caller that can start its transaction again: being able to take
 * back one change alone makes SQLite copy every page that it touches.
 */
export const commitOrAbort: typeof commitChange = async (...args) => {
  if (await applyChange(...args)) throw new Aborted();
  return null;
};

async function applyChange(
  db: Queries,
  author: User,
  change: IncomingChange,
  environment: Environment,
): Promise<Refusal | null> {
  const { id, client, label, madeAt, byValue } = change;
  const receivedAt = environment.now();
  const counters: Counters = await db
    .selectFrom('server')
    .select(['last_seq', 'last_change', 'last_note', 'last_version'])
    .executeTakeFirstOrThrow();
  const key = ++counters.last_change;
  const times = { made_at: madeAt, received_at: receivedAt };
  const mark = environment.randomHex(8);
  await db
    .insertInto('changes')
    .values({ key, id, author: author.key, client, label, ...times, mark })
    .execute();

  const stamp = { change: id, author: author.name, client, madeAt, receivedAt };
  const context: MergeContext = { stamp, role: author.role, byValue };
  const named = new Set<string>();
  for await (const part of change.parts) {
    const edits = parseEdits(part);
    if (edits instanceof Refusal) return edits;
    for (const batch of chunks(edits, MAX_PART_EDITS)) {
      // SQLite answers without leaving the event loop's turn, so other requests need a gap.
      if (named.size > 0) await setImmediate();
      const refusal =
        claimNotes(batch, named) ??
        (await applyEdits(db, batch, context, new NoteWriter(key, counters, author)));
      if (refusal) return refusal;
    }
  }
  await db.updateTable('server').set(counters).execute();
  return null;
}

function claimNotes(edits: readonly Edit[], named: Set<string>): Refusal | null {
  for (const { note } of edits) {
    if (named.has(note)) return new Refusal('invalid', `The change names note ${note} twice.`);
    named.add(note);
  }
  return null;
}

async function applyEdits(
  db: Queries,
  edits: readonly Edit[],
  context: MergeContext,
  writer: NoteWriter,
): Promise<Refusal | null> {
  const loaded = await loadNotes(db, { ids: edits.map((edit) => edit.note) });
  const heads = new Map(loaded.map((note) => [note.id, note]));
  for (const edit of edits) {
    const head = heads.get(edit.note);
    const note = applyEdit(head, edit, context);
    if (note instanceof Refusal) return note;
    writer.add(head, note);
  }
  await writer.write(db);
  return null;
}
