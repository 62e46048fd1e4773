import { Argument, Option, type Command } from 'commander';
import { formatTime } from '../formats/records/time';
import { readServer, type Database } from '../server/database/database';
import * as accounts from '../server/users/accounts';
import { hashOf, tokenId } from '../server/users/tokens';
import { addUser } from '../server/users/users';
import { ROLES, type Role } from '../shared/changes/change';
import { formatInvite } from '../shared/sync/invite';
import {
  DEFAULT_HOST,
  DEFAULT_PORT,
  parseUrl,
  usingStorage,
  withStorageOptions,
  type StorageOptions,
} from './options';

interface UserOptions extends StorageOptions {
  readonly json?: boolean;
  readonly url?: string;
}

interface TokenOptions extends UserOptions {
  readonly label?: string;
  readonly replace?: boolean;
  readonly revoke?: string;
}

/** What a command prints with `--json`, and without. */
type Outcome = readonly [json: object, text: string];

const NAME = ['<name>', 'the user’s name'] as const;

/** A mistyped folder gets a new database, whose tokens the real server refuses. */
const NEVER_SERVED =
  '\n\nNo server has run on this database yet. If yours has, check --data or the database URL.';

const urlOption = (): Option =>
  new Option(
    '--url <url>',
    'the address in the invite (default: where the server last ran)',
  ).argParser(parseUrl);

export function addUserCommand(program: Command): void {
  const user = program
    .command('user')
    .description('manage users and their tokens; a running server follows at once');
  const command = (name: string, description: string): Command =>
    withStorageOptions(user.command(name).description(description)).option(
      '--json',
      'print the result as one line of JSON',
    );

  command('add', 'add a user, and print their token and invite')
    .argument('<name>', 'shown beside everything that they write; it cannot be changed')
    .addOption(new Option('--role <role>', 'what they may do').choices(ROLES).default('editor'))
    .addOption(urlOption())
    .action(add);
  command('list', 'list the users, with their roles and the ids of their tokens').action(list);
  command('role', 'change what a user may do')
    .argument(...NAME)
    .addArgument(new Argument('<role>', 'the new role').choices(ROLES))
    .action(changeRole);
  command('token', 'give a user another token, or revoke one')
    .argument(...NAME)
    .option('--label <text>', 'what the new token is for, such as a device')
    .option('--replace', 'revoke all their other tokens')
    .addOption(
      new Option('--revoke <id>', 'only revoke this token; “user list” shows the ids').conflicts([
        'label',
        'replace',
        'url',
      ]),
    )
    .addOption(urlOption())
    .action(changeTokens);
  command('remove', 'revoke all of a user’s tokens; their work stays, under their name')
    .argument(...NAME)
    .action(remove);
  command('restore', 'bring a removed user back, with a new token')
    .argument(...NAME)
    .addOption(urlOption())
    .action(restore);
}

async function run(
  options: UserOptions,
  work: (database: Database) => Promise<Outcome>,
  mustExist = true,
): Promise<void> {
  const [json, text] = await usingStorage(options, work, { mustExist });
  console.log(options.json ? JSON.stringify(json) : text);
}

async function invitation(
  database: Database,
  options: UserOptions,
  name: string,
  token: string,
  headline: string,
): Promise<Outcome> {
  const { url: lastServed } = await database.read(readServer);
  const url = options.url ?? lastServed ?? `http://${DEFAULT_HOST}:${DEFAULT_PORT}`;
  const invite = formatInvite({ url, token });
  return [
    { name, token, tokenId: tokenId(hashOf(token)), invite },
    `${headline}, for the server at ${url}.\n\n` +
      `Token:  ${token}\nInvite: ${invite}\n\n` +
      `Send ${name} the invite, to paste into Cairn. Keep it private: it signs in as them.\n` +
      `It cannot be shown again.${lastServed ? '' : NEVER_SERVED}`,
  ];
}

function add(name: string, options: UserOptions & { role: Role }): Promise<void> {
  const work = async (database: Database): Promise<Outcome> => {
    const token = await addUser(database, { name, role: options.role });
    return invitation(database, options, name, token, `Added ${name} as ${options.role}`);
  };
  return run(options, work, false);
}

const list = (options: UserOptions): Promise<void> =>
  run(options, async (database) => {
    const users = (await accounts.listAccounts(database)).map((account) => ({
      id: account.key,
      name: account.name,
      role: account.role,
      createdAt: formatTime(account.created_at),
      removedAt: formatTime(account.removed_at ?? undefined) ?? null,
      tokens: account.tokens.map((token) => ({ ...token, createdAt: formatTime(token.createdAt) })),
    }));
    const lines = users.flatMap(({ id, name, role, removedAt, tokens }) => [
      `${name} (id ${id}): ${removedAt ? `removed ${removedAt.slice(0, 10)}` : role}`,
      ...tokens.map(({ id, createdAt = '', label }) =>
        `  token ${id}  ${createdAt.slice(0, 10)}  ${label ?? ''}`.trimEnd(),
      ),
    ]);
    return [users, lines.join('\n') || 'There are no users yet. Add one with “cairn user add”.'];
  });

const changeRole = (name: string, role: Role, options: UserOptions): Promise<void> =>
  run(options, async (database) => {
    await accounts.setRole(database, name, role);
    return [{ name, role }, `The role of ${name} is now ${role}.`];
  });

const changeTokens = (name: string, options: TokenOptions): Promise<void> =>
  run(options, async (database) => {
    const { revoke, replace } = options;
    if (revoke !== undefined) {
      await accounts.revokeToken(database, name, revoke);
      return [{ name, revoked: revoke }, `Revoked the token ${revoke} of ${name}.`];
    }
    const token = await accounts.addToken(database, name, options);
    const headline = replace ? `Replaced all tokens of ${name}` : `Gave ${name} another token`;
    return invitation(database, options, name, token, headline);
  });

const remove = (name: string, options: UserOptions): Promise<void> =>
  run(options, async (database) => {
    await accounts.removeUser(database, name);
    return [{ name, removed: true }, `Removed ${name}. Their work stays, under their name.`];
  });

const restore = (name: string, options: UserOptions): Promise<void> =>
  run(options, async (database) => {
    const token = await accounts.restoreUser(database, name);
    return invitation(database, options, name, token, `Restored ${name}`);
  });
