import type { PartRequest } from '../../shared/sync/protocol';
import type { Queries } from '../database/tables';

/** How long a change's parts are kept after the last of them arrived. */
export const STAGING_MILLISECONDS = 7 * 24 * 60 * 60 * 1000;

export async function stagePart(
  db: Queries,
  owner: number,
  request: PartRequest,
  now: number,
): Promise<void> {
  const edits = JSON.stringify(request.edits);
  await db
    .insertInto('staged_parts')
    .values({ owner, change_id: request.change, part: request.index, staged_at: now, edits })
    .onConflict((clash) =>
      clash
        .columns(['owner', 'change_id', 'part'])
        .doUpdateSet((row) => ({ staged_at: now, edits: row.ref('excluded.edits') })),
    )
    .execute();
}

export async function missingParts(
  db: Queries,
  owner: number,
  change: string,
  count: number,
): Promise<number[]> {
  const rows = await db
    .selectFrom('staged_parts')
    .select('part')
    .where('owner', '=', owner)
    .where('change_id', '=', change)
    .execute();
  const staged = new Set(rows.map((row) => row.part));
  return Array.from({ length: count }, (_, part) => part).filter((part) => !staged.has(part));
}

export async function* readParts(
  db: Queries,
  owner: number,
  change: string,
  count: number,
): AsyncGenerator {
  for (let part = 0; part < count; part++) {
    const { edits } = await db
      .selectFrom('staged_parts')
      .select('edits')
      .where('owner', '=', owner)
      .where('change_id', '=', change)
      .where('part', '=', part)
      .executeTakeFirstOrThrow();
    yield JSON.parse(edits);
  }
}

export async function dropParts(db: Queries, owner: number, change: string): Promise<void> {
  await db
    .deleteFrom('staged_parts')
    .where('owner', '=', owner)
    .where('change_id', '=', change)
    .execute();
}

/** Nothing is lost by this: a desktop that comes back is asked for the parts again. */
export async function dropAbandonedParts(db: Queries, now: number): Promise<void> {
  const abandoned = await db
    .selectFrom('staged_parts')
    .select(['owner', 'change_id'])
    .groupBy(['owner', 'change_id'])
    .having(({ fn }) => fn.max('staged_at'), '<', now - STAGING_MILLISECONDS)
    .execute();
  for (const { owner, change_id } of abandoned) await dropParts(db, owner, change_id);
}
