import { Option, type Command } from 'commander';
import { ROLES, type Role } from '../shared/changes/change';
import { formatInvite } from '../shared/sync/invite';
import { dataOption, DEFAULT_HOST, DEFAULT_PORT, parseUrl } from './options';

interface AddOptions {
  readonly data: string;
  readonly role: Role;
  readonly url?: string;
  readonly json?: boolean;
}

export function addUserCommand(program: Command): void {
  program
    .command('user')
    .description('manage the server’s users')
    .command('add')
    .description('add a user and print their token and invite; the server may be running')
    .argument('<name>', 'shown beside everything that they write; it cannot be changed')
    .addOption(dataOption())
    .addOption(new Option('--role <role>', 'what they may do').choices(ROLES).default('editor'))
    .option(
      '--url <url>',
      'the address in the invite (default: where the server last ran)',
      parseUrl,
    )
    .option('--json', 'print {"name", "token", "invite"} on one line')
    .action(add);
}

async function add(name: string, options: AddOptions): Promise<void> {
  const { openDatabase } = await import('../server/database/sqlite');
  const { readServer } = await import('../server/database/database');
  const { addUser } = await import('../server/users/users');
  // A running server may be in the middle of a very large change.
  const database = await openDatabase(options.data, { busyMilliseconds: 120_000 });
  try {
    const url =
      options.url ??
      (await database.read(readServer)).url ??
      `http://${DEFAULT_HOST}:${DEFAULT_PORT}`;
    const token = await addUser(database, { name, role: options.role });
    const invite = formatInvite({ url, token });
    console.log(
      options.json
        ? JSON.stringify({ name, token, invite })
        : `Added ${name} as ${options.role}, for the server at ${url}.\n\n` +
            `Token:  ${token}\nInvite: ${invite}\n\n` +
            `Send ${name} the invite, to paste into Cairn. Keep it private: it signs in as them.\n` +
            'It cannot be shown again.',
    );
  } finally {
    await database.close();
  }
}
