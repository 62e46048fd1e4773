import { createHash } from 'node:crypto';
import type { Actor } from '../../shared/changes/permissions';
import { textFault } from '../../shared/notes/text';
import type { Database } from '../database/database';
import type { Queries } from '../database/tables';
import { systemEnvironment, type Environment } from '../environment';
import { ServerError } from '../errors';

export interface User extends Actor {
  readonly key: number;
}

const MAX_NAME_LENGTH = 64;

/** A token is 192 random bits, so a fast hash without salt is enough. */
const hashOf = (token: string): string => createHash('sha256').update(token).digest('hex');

function nameFault(name: string): string | null {
  if (name.trim() === '') return 'is empty';
  if (name !== name.trim()) return 'starts or ends with a space';
  if (/\p{Cc}/u.test(name)) return 'holds a control character';
  return textFault(name, MAX_NAME_LENGTH);
}

/** Returns the user's token, which cannot be read back later. */
export async function addUser(
  database: Database,
  { name, role }: Actor,
  environment: Environment = systemEnvironment,
): Promise<string> {
  const fault = nameFault(name);
  if (fault) throw new ServerError('invalid', `The name ${fault}.`);
  // Names decide who may hide a note, so no two may pass for each other.
  const folded_name = name.normalize('NFKC').toLowerCase();
  return database.write(async (db) => {
    const users = db.selectFrom('users');
    const taken = await users
      .select('name')
      .where('folded_name', '=', folded_name)
      .executeTakeFirst();
    if (taken)
      throw new ServerError(
        'invalid',
        `There is already a user “${taken.name}”. Choose another name.`,
      );
    const last = await users.select('key').orderBy('key', 'desc').limit(1).executeTakeFirst();
    const key = (last?.key ?? 0) + 1;
    const created_at = environment.now();
    const token = `cairn_${environment.randomHex(24)}`;
    await db.insertInto('users').values({ key, name, folded_name, role, created_at }).execute();
    await db
      .insertInto('tokens')
      .values({ hash: hashOf(token), owner: key, created_at })
      .execute();
    return token;
  });
}

export async function authenticate(db: Queries, token: string): Promise<User> {
  const user = await db
    .selectFrom('tokens')
    .innerJoin('users', 'users.key', 'tokens.owner')
    .select(['users.key', 'users.name', 'users.role'])
    .where('tokens.hash', '=', hashOf(token))
    .executeTakeFirst();
  if (user) return user;
  throw new ServerError(
    'unauthorized',
    token
      ? 'The server does not know this token, or it was revoked. Ask your admin for a new invite.'
      : 'This needs a token, sent as “Authorization: Bearer TOKEN”.',
  );
}
