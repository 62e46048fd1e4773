import type { Actor } from '../../shared/changes/permissions';
import { textFault } from '../../shared/notes/text';
import { ANONYMOUS } from '../database/anonymous';
import type { Database } from '../database/database';
import type { Queries, Tables } from '../database/tables';
import { systemEnvironment, type Environment } from '../environment';
import { ServerError } from '../errors';
import { hashOf, issueToken } from './tokens';

export interface User extends Actor {
  readonly key: number;
}

const MAX_NAME_LENGTH = 64;

function nameFault(name: string): string | null {
  if (name.trim() === '') return 'is empty';
  if (name !== name.trim()) return 'starts or ends with a space';
  if (/\p{Cc}/u.test(name)) return 'holds a control character';
  return textFault(name, MAX_NAME_LENGTH);
}

function takenMessage(holder: Pick<Tables['users'], 'key' | 'name' | 'removed_at'>): string {
  if (holder.key === ANONYMOUS.key)
    return `The name “${holder.name}” is kept for notes without an author. Choose another name.`;
  return holder.removed_at === null
    ? `There is already a user “${holder.name}”. Choose another name.`
    : `The name “${holder.name}” stays with a removed user. Choose another, or bring them back with “cairn user restore”.`;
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
      .select(['key', 'name', 'removed_at'])
      .where('folded_name', '=', folded_name)
      .executeTakeFirst();
    if (taken) throw new ServerError('invalid', takenMessage(taken));
    const last = await users.select('key').orderBy('key', 'desc').limit(1).executeTakeFirst();
    const key = (last?.key ?? 0) + 1;
    const created_at = environment.now();
    await db.insertInto('users').values({ key, name, folded_name, role, created_at }).execute();
    return issueToken(db, key, null, environment);
  });
}

export async function authenticate(db: Queries, token: string): Promise<User> {
  const user = await db
    .selectFrom('tokens')
    .innerJoin('users', 'users.key', 'tokens.owner')
    .select(['users.key', 'users.name', 'users.role'])
    .where('tokens.hash', '=', hashOf(token))
    .where('users.removed_at', 'is', null)
    .executeTakeFirst();
  if (user) return user;
  throw new ServerError(
    'unauthorized',
    token
      ? 'The server does not know this token, or it was revoked. Ask your admin for a new invite.'
      : 'This needs a token, sent as “Authorization: Bearer TOKEN” or as the Basic password.',
  );
}
