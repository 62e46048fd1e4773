import type { Note } from '../../shared/notes/note';
import type { Page } from '../../shared/sync/page';
import { MAX_PULL_NOTES, type PullRequest } from '../../shared/sync/protocol';
import type { Queries, ServerRow } from '../database/tables';
import { loggedChanges } from '../notes/commit';
import { loadNotes } from '../notes/load';
import { nextPage } from '../notes/pages';
import { markOf } from './checkpoint';
import type { RecentPages } from './recent-pages';

const MAX_COUNTED_NOTES = 200_000;
/** How far from the end the whole team may be expected to pull. */
const RECENT_NOTES = 20_000;

export async function readPage(
  db: Queries,
  server: ServerRow,
  request: PullRequest,
  recent: RecentPages,
): Promise<Page> {
  const afterSeq = request.checkpoint?.seq ?? 0;
  const seqs = await nextPage(db, 'seq', afterSeq, request.limit ?? MAX_PULL_NOTES);
  const throughSeq = seqs.at(-1) ?? afterSeq;
  const mark = await markOf(db, server.last_change);
  const range = { afterSeq, throughSeq };
  const isRecent = server.last_seq - afterSeq <= RECENT_NOTES;
  const load = (): Promise<Note[]> => loadNotes(db, range);
  const notes = await (isRecent ? recent.notes(mark, range, load) : load());
  const most = afterSeq === 0 ? server.last_note + 1 : MAX_COUNTED_NOTES;
  const remaining =
    (await recent.remaining(mark, range, seqs.length, () => countAfter(db, throughSeq, most))) ??
    Math.min(server.last_note, server.last_seq - throughSeq);
  const contains = remaining === 0 ? [...(await loggedChanges(db, request.awaiting ?? []))] : [];
  return { checkpoint: { server: server.id, seq: throughSeq, mark }, remaining, contains, notes };
}

/** Counting takes longer the more there is, so it gives up at `most`. */
async function countAfter(db: Queries, seq: number, most: number): Promise<number | undefined> {
  const later = db.selectFrom('notes').select('seq').where('seq', '>', seq).limit(most);
  const { count } = await db
    .selectFrom(later.as('later'))
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .executeTakeFirstOrThrow();
  return count < most ? count : undefined;
}
