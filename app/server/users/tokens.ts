import { createHash } from 'node:crypto';
import type { Queries } from '../database/tables';
import type { Environment } from '../environment';

/** A token is 192 random bits, so a fast hash without salt is enough. */
export const hashOf = (token: string): string => createHash('sha256').update(token).digest('hex');

/** Names a token, by the start of its hash, without giving it away. */
export const tokenId = (hash: string): string => hash.slice(0, 12);

/** Returns the token, which cannot be read back later. */
export async function issueToken(
  db: Queries,
  owner: number,
  label: string | null,
  environment: Environment,
): Promise<string> {
  const token = `cairn_${environment.randomHex(24)}`;
  const row = { hash: hashOf(token), owner, label, created_at: environment.now() };
  await db.insertInto('tokens').values(row).execute();
  return token;
}
