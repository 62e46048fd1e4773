import { expressionBuilder, type Expression, type SqlBool } from 'kysely';
import { isAmong } from '../database/dialect';
import type { Queries, Tables } from '../database/tables';

/*
 * Sync gives everyone the hashes of a hidden note's photos, so knowing a hash proves nothing. A link
 * to a photo that its maker could not fetch is only their claim, and opens the photo to nobody until
 * they have sent the file themselves.
 */

/** For a row of `photos`: whether a note that is not hidden has it by more than a claim. */
export function isOpen(): Expression<SqlBool> {
  const where = expressionBuilder<Tables, 'photos'>();
  return where.exists(
    where
      .selectFrom('note_photos')
      .select('note')
      .whereRef('note_photos.hash', '=', 'photos.hash')
      .where('standing', '<>', 'hidden')
      .where('claimant', 'is', null),
  );
}

/** Those of the photos that notes name already, and that only moderators may fetch. */
export async function withheldAmong(db: Queries, hashes: readonly string[]): Promise<Set<string>> {
  if (hashes.length === 0) return new Set();
  const rows = await db
    .selectFrom('photos')
    .select('hash')
    .where(isAmong(db, 'hash', hashes))
    .where((where) => where.not(isOpen()))
    .execute();
  return new Set(rows.map(({ hash }) => hash));
}

export const isWithheld = async (db: Queries, hash: string): Promise<boolean> =>
  (await withheldAmong(db, [hash])).has(hash);

/** The keys of those who have yet to send the file, with how each one's note has it. */
export const claimsOn = (
  db: Queries,
  hash: string,
): Promise<Pick<Tables['note_photos'], 'claimant' | 'standing'>[]> =>
  db
    .selectFrom('note_photos')
    .select(['claimant', 'standing'])
    .where('hash', '=', hash)
    .where('claimant', 'is not', null)
    .execute();

export const hasClaim = async (db: Queries, hash: string, user: number): Promise<boolean> =>
  (await claimsOn(db, hash)).some(({ claimant }) => claimant === user);

/** For someone who has shown that they have the file. */
export async function grantClaims(db: Queries, hash: string, claimant: number): Promise<void> {
  await db
    .updateTable('note_photos')
    .set({ claimant: null })
    .where((where) => where.and({ hash, claimant }))
    .execute();
}
