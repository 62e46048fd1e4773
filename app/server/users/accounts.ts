import type { Role } from '../../shared/changes/change';
import { tagFault } from '../../shared/notes/text';
import { ANONYMOUS } from '../database/anonymous';
import type { Database } from '../database/database';
import type { Queries, Tables } from '../database/tables';
import { systemEnvironment } from '../environment';
import { ServerError } from '../errors';
import { issueToken, tokenId } from './tokens';

export type Account = Tables['users'];

export interface TokenInfo {
  readonly id: string;
  readonly label: string | null;
  readonly createdAt: number;
}

export interface ListedAccount extends Account {
  readonly tokens: readonly TokenInfo[];
}

/** Removed users are found too, since their work stays theirs. */
export const findAccount = (
  db: Queries,
  by: { readonly name: string } | { readonly key: number },
): Promise<Account | undefined> =>
  db
    .selectFrom('users')
    .selectAll()
    .where('key', '!=', ANONYMOUS.key)
    .where((where) => ('name' in by ? where('name', '=', by.name) : where('key', '=', by.key)))
    .executeTakeFirst();

export async function accountOf(db: Queries, name: string): Promise<Account> {
  const account = await findAccount(db, { name });
  if (account) return account;
  throw new ServerError('not-found', `There is no user “${name}”. “cairn user list” names them.`);
}

export function listAccounts(database: Database): Promise<ListedAccount[]> {
  return database.read(async (db) => {
    const users = db.selectFrom('users').selectAll().where('key', '!=', ANONYMOUS.key);
    const tokens = db.selectFrom('tokens').selectAll().orderBy('created_at').orderBy('hash');
    const owned = new Map<number, TokenInfo[]>();
    for (const { owner, hash, label, created_at } of await tokens.execute()) {
      const token = { id: tokenId(hash), label, createdAt: created_at };
      owned.set(owner, [...(owned.get(owner) ?? []), token]);
    }
    const accounts = await users.orderBy('key').execute();
    return accounts.map((account) => ({ ...account, tokens: owned.get(account.key) ?? [] }));
  });
}

function changeAccount<T>(
  database: Database,
  name: string,
  work: (db: Queries, key: number) => Promise<T>,
): Promise<T> {
  return database.write(async (db) => {
    const { key, removed_at } = await accountOf(db, name);
    if (removed_at === null) return work(db, key);
    throw new ServerError(
      'invalid',
      `The user “${name}” was removed. “cairn user restore” brings them back.`,
    );
  });
}

async function update(db: Queries, key: number, values: Partial<Account>): Promise<void> {
  await db.updateTable('users').set(values).where('key', '=', key).execute();
}

async function dropTokens(db: Queries, owner: number): Promise<void> {
  await db.deleteFrom('tokens').where('owner', '=', owner).execute();
}

export const setRole = (database: Database, name: string, role: Role): Promise<void> =>
  changeAccount(database, name, (db, key) => update(db, key, { role }));

/** The row stays, so that history keeps the name and nobody else can take it. */
export const removeUser = (database: Database, name: string): Promise<void> =>
  changeAccount(database, name, async (db, key) => {
    await dropTokens(db, key);
    await update(db, key, { removed_at: systemEnvironment.now() });
  });

/** Returns a new token: the old ones stay revoked. */
export const restoreUser = (database: Database, name: string): Promise<string> =>
  database.write(async (db) => {
    const { key, removed_at } = await accountOf(db, name);
    if (removed_at === null)
      throw new ServerError(
        'invalid',
        `The user “${name}” was not removed. “cairn user token” gives them a new token.`,
      );
    await update(db, key, { removed_at: null });
    return issueToken(db, key, null, systemEnvironment);
  });

export const addToken = (
  database: Database,
  name: string,
  { label, replace }: { readonly label?: string; readonly replace?: boolean } = {},
): Promise<string> =>
  changeAccount(database, name, async (db, key) => {
    const fault = label === undefined ? null : tagFault(label);
    if (fault) throw new ServerError('invalid', `The label ${fault}.`);
    if (replace) await dropTokens(db, key);
    return issueToken(db, key, label ?? null, systemEnvironment);
  });

export const revokeToken = (database: Database, name: string, id: string): Promise<void> =>
  changeAccount(database, name, async (db, key) => {
    const tokens = await db.selectFrom('tokens').select('hash').where('owner', '=', key).execute();
    const token = tokens.find(({ hash }) => tokenId(hash) === id);
    if (!token)
      throw new ServerError(
        'not-found',
        `The user “${name}” has no token with that id. “cairn user list” shows the ids.`,
      );
    await db.deleteFrom('tokens').where('hash', '=', token.hash).execute();
  });
