import type { Page } from '../../shared/sync/page';
import { MAX_PULL_NOTES, type PullRequest } from '../../shared/sync/protocol';
import type { Queries, ServerRow } from '../database/tables';
import { loggedChanges } from '../notes/commit';
import { loadNotes } from '../notes/load';
import { nextPage } from '../notes/pages';
import { markOf } from './checkpoint';

const MAX_COUNTED_NOTES = 200_000;

export async function readPage(
  db: Queries,
  server: ServerRow,
  request: PullRequest,
): Promise<Page> {
  const afterSeq = request.checkpoint?.seq ?? 0;
  const seqs = await nextPage(db, 'seq', afterSeq, request.limit ?? MAX_PULL_NOTES);
  const throughSeq = seqs.at(-1) ?? afterSeq;
  const notes = await loadNotes(db, { afterSeq, throughSeq });
  const remaining = await countAfter(db, server, throughSeq);
  const contains = remaining === 0 ? [...(await loggedChanges(db, request.awaiting ?? []))] : [];
  const mark = await markOf(db, server.last_change);
  return { checkpoint: { server: server.id, seq: throughSeq, mark }, remaining, contains, notes };
}

/** Counting takes longer the more there is, so far from the end an upper bound stands in. */
async function countAfter(db: Queries, server: ServerRow, seq: number): Promise<number> {
  const later = db
    .selectFrom('notes')
    .select('seq')
    .where('seq', '>', seq)
    .limit(MAX_COUNTED_NOTES);
  const { count } = await db
    .selectFrom(later.as('later'))
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .executeTakeFirstOrThrow();
  return count < MAX_COUNTED_NOTES ? count : Math.min(server.last_note, server.last_seq - seq);
}
