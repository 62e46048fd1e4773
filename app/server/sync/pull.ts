import type { Page } from '../../shared/sync/page';
import { MAX_PULL_NOTES, type PullRequest } from '../../shared/sync/protocol';
import type { Queries, ServerRow } from '../database/tables';
import { loggedChanges } from '../notes/commit';
import { loadNotes } from '../notes/load';
import { markOf } from './checkpoint';

const TARGET_PAGE_BYTES = 4_000_000;
const MAX_COUNTED_NOTES = 200_000;

export async function readPage(
  db: Queries,
  server: ServerRow,
  request: PullRequest,
): Promise<Page> {
  const afterSeq = request.checkpoint?.seq ?? 0;
  const throughSeq = await endOfPage(db, afterSeq, request.limit ?? MAX_PULL_NOTES);
  const notes = await loadNotes(db, { afterSeq, throughSeq });
  const remaining = await countAfter(db, server, throughSeq);
  const contains = remaining === 0 ? [...(await loggedChanges(db, request.awaiting ?? []))] : [];
  const mark = await markOf(db, server.last_change);
  return { checkpoint: { server: server.id, seq: throughSeq, mark }, remaining, contains, notes };
}

async function endOfPage(db: Queries, afterSeq: number, limit: number): Promise<number> {
  const rows = await db
    .selectFrom('notes')
    .select(['seq', 'size'])
    .where('seq', '>', afterSeq)
    .orderBy('seq')
    .limit(limit)
    .execute();
  let end = afterSeq;
  let bytes = 0;
  for (const { seq, size } of rows) {
    bytes += size;
    if (bytes > TARGET_PAGE_BYTES && end !== afterSeq) break;
    end = seq;
  }
  return end;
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
