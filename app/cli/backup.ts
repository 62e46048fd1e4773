import type { Command } from 'commander';
import { describeFileError } from '../formats/files/errors';
import type { Manifest } from '../server/backup/contents';
import { plural } from '../shared/notes/text';
import { storageFrom, usingStorage, withStorageOptions, type StorageOptions } from './options';

export function addBackupCommands(program: Command): void {
  withStorageOptions(program.command('backup'))
    .description('write all the server’s data to one file; the server may be running')
    .argument('<FILE>', 'the backup to write; an earlier one is replaced once this one is whole')
    .action(backup);
  withStorageOptions(program.command('restore'))
    .description('fill a database from a backup of either kind of database; stop the server first')
    .argument('<FILE>', 'a file that “cairn backup” wrote')
    .option('--force', 'replace the notes and users that the database already has')
    .option('--check', 'only check that the file is intact; needs no database')
    .action(restoreFile);
}

const describe = ({ notes, users, photos }: Manifest): string =>
  `${plural(notes, 'note')}${photos > 0 ? `, ${plural(photos, 'photo')}` : ''} and ${plural(users, 'user')}`;

/** Turns a failure into one that says what was being done, then why it failed. */
export const failing =
  (what: string) =>
  (cause: unknown): never => {
    throw new Error(`${what}. ${describeFileError(cause)}`, { cause });
  };

async function backup(file: string, options: StorageOptions): Promise<void> {
  const { backUp } = await import('../server/backup/backup');
  const manifest = await usingStorage(
    options,
    (database) => backUp(database, file).catch(failing(`Cannot back up to ${file}`)),
    { mustExist: true },
  );
  console.log(`Backed up ${describe(manifest)} to ${file}.`);
}

async function restoreFile(
  file: string,
  options: StorageOptions & { readonly force?: boolean; readonly check?: boolean },
): Promise<void> {
  if (!options.check) storageFrom(options);
  const { checkBackup, restore } = await import('../server/backup/restore');
  const fail = failing(`Cannot restore ${file}`);
  const manifest = await checkBackup(file).catch(fail);
  const contents = `${describe(manifest)}, as of ${new Date(manifest.madeAt).toISOString()}`;
  if (options.check) {
    console.log(`The backup is intact. It holds ${contents}.`);
    return;
  }
  await usingStorage(options, (database) => restore(database, file, options).catch(fail), {
    alone: true,
  });
  console.log(`Restored ${contents}.`);
}
