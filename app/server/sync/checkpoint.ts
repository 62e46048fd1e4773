import type { Checkpoint } from '../../shared/sync/protocol';
import type { Queries, ServerRow } from '../database/tables';
import { ServerError } from '../errors';

/** Names a commit by its place in the log and a random value. Before the first commit it is empty. */
export async function markOf(db: Queries, change: number): Promise<string> {
  const row = await db
    .selectFrom('changes')
    .select('mark')
    .where('key', '=', change)
    .executeTakeFirst();
  return row ? `${change}.${row.mark}` : '';
}

export async function verifyCheckpoint(
  db: Queries,
  server: ServerRow,
  checkpoint: Checkpoint | null,
): Promise<void> {
  if (!checkpoint) return;
  if (checkpoint.server !== server.id)
    throw new ServerError(
      'different-server',
      'This is not the server that these notes were synced with. It was replaced, or its data was wiped.',
    );
  if (!(await isInHistory(db, server, checkpoint)))
    throw new ServerError(
      'history-lost',
      'The server no longer has changes that it had before. It was probably restored from an older backup.',
    );
}

async function isInHistory(
  db: Queries,
  server: ServerRow,
  { seq, mark }: Checkpoint,
): Promise<boolean> {
  if (mark === '') return seq === 0;
  const change = Number(/^\d+/.exec(mark)?.[0]);
  return (
    seq <= server.last_seq && change <= server.last_change && (await markOf(db, change)) === mark
  );
}
