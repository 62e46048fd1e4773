import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/paths';
import {
  change,
  creations,
  openTeam,
  storageArguments,
  temporaryFolder,
  temporaryStorage,
} from '../server/testing/fixtures';
import { addBackupCommands } from './backup';
import { cairn } from './testing/command';
import { runCommand } from './testing/in-process';
import { addTransferCommands } from './transfer';

const run = (...args) => runCommand(addBackupCommands, ...args);

test('a database in use can be backed up but not restored over', async () => {
  const [running, empty] = [await temporaryStorage(), await temporaryStorage()];
  const [from, to] = [running, empty].map(storageArguments);
  const file = join(temporaryFolder(), 'team.backup');
  await (await openTeam(running)).push([change(creations(3))]);

  expect(await run('backup', file, ...from)).toBe(`Backed up 3 notes and 2 users to ${file}.`);
  expect(await run('restore', file, '--check')).toMatch(
    /intact\. It holds 3 notes and 2 users, as of 2/,
  );
  expect(await cairn('restore', file, '--force', ...from).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/is using it\. Stop that/),
  });
  expect(await run('restore', file, ...to)).toMatch(/^Restored 3 notes and 2 users/);
  await expect(run('restore', file, ...to)).rejects.toThrow(/already holds 3 notes.*--force/);
  expect(await run('restore', file, '--force', ...to)).toMatch(/^Restored 3 notes/);
});

test('a mistyped place is named, and nothing is made there', async () => {
  const [file, data] = ['team.backup', 'data'].map((name) => join(temporaryFolder(), name));
  await expect(run('backup', file)).rejects.toThrow(/--data DIR, or --database-url/);
  await expect(run('backup', file, '--data', data)).rejects.toThrow(/no Cairn data there/);
  await expect(run('restore', file, '--data', data)).rejects.toThrow(
    /Cannot restore .* does not exist/,
  );
  expect([existsSync(file), existsSync(data)]).toEqual([false, false]);
});

test.each(['0.1.0', '0.2.0'])(
  'a desktop’s backup from %s is named, and left alone',
  async (release) => {
    const storage = await temporaryStorage();
    await openTeam(storage);
    const data = storageArguments(storage);
    const file = join(temporaryFolder(), 'backup');
    const stored = (name) => readFileSync(join(ROOT, 'e2e/releases', release, name));
    writeFileSync(file, stored('desktop.cairnbackup'));
    await expect(run('backup', file, ...data)).rejects.toThrow('would replace a desktop’s backup');
    expect(readFileSync(file)).toEqual(stored('desktop.cairnbackup'));
    for (const rest of [['--check'], data])
      await expect(run('restore', file, ...rest)).rejects.toThrow(/desktop’s backup.*in the app/);
    const importing = () => runCommand(addTransferCommands, 'import', file, ...data);
    await expect(importing()).rejects.toThrow(/desktop’s backup.*in the app/);

    writeFileSync(file, stored('server.backup'));
    await expect(importing()).rejects.toThrow(/server’s backup.*cairn restore/);
    expect(await run('backup', file, ...data)).toMatch(/^Backed up 0 notes/);
  },
);
