import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Journal } from '../journal/journal';
import { SettingsFile } from '../profile/settings-file';
import { scratchFolder } from '../testing/folder';
import { PageFolders } from './page-folder';
import { StoreFolder } from './store-folder';
import { StoreKeeper, storeStateSchema } from './store-keeper';

const HEADER = {
  id: randomUUID(),
  label: 'Edit',
  client: 'Cairn',
  madeAt: 0,
  order: 1,
  kind: 'edit',
  notes: 1,
  parts: 1,
  lineage: 'l',
  state: 'waiting',
};

/** Each call is a launch, with no orderly end to the one before. */
function launch(profile) {
  const around = {
    file: new SettingsFile(join(profile, 'store.json'), storeStateSchema),
    folder: new StoreFolder(profile),
    journal: new Journal(join(profile, 'changes.journal')),
    pages: new PageFolders(join(profile, 'pulled')),
    saveWorkspace: vi.fn(async () => undefined),
    eraseStore: vi.fn(async () => undefined),
  };
  return { ...around, keeper: new StoreKeeper(around) };
}

test('a kill at any step of a restore leaves the old profile or the restored one', async () => {
  const profile = scratchFolder();
  let run = launch(profile);
  await run.journal.append(HEADER, ['[]']);
  await run.keeper.opened({ name: 'cairn', databases: [], obsolete: [], recovered: 0 });
  const unfinished = await run.keeper.stage();

  run = launch(profile);
  expect(await run.keeper.begin()).toMatchObject({ name: 'cairn', obsolete: [unfinished] });
  expect(await run.journal.list()).toEqual([HEADER]);
  const name = await run.keeper.stage();
  await run.keeper.adopt({ name, databases: [], workspace: 'restored', madeAt: 0 });

  run = launch(profile);
  run.saveWorkspace.mockRejectedValue(new Error('Killed'));
  await expect(run.keeper.begin()).rejects.toThrow('Killed');

  run = launch(profile);
  expect(await run.keeper.begin()).toMatchObject({ name, obsolete: [unfinished, 'cairn'] });
  expect(await run.journal.list()).toEqual([]);
  expect(run.saveWorkspace).toHaveBeenCalledWith('restored');
  await run.journal.append(HEADER, ['[]']);

  run = launch(profile);
  await run.keeper.begin();
  expect(await run.journal.list()).toEqual([HEADER]);
});

test('files that Chromium erased are still set aside, once, and never on a full disk', async () => {
  const profile = scratchFolder();
  const live = join(profile, 'IndexedDB');
  mkdirSync(live);
  writeFileSync(join(live, 'data'), 'notes');
  const { keeper, folder, eraseStore } = launch(profile);
  await keeper.begin();
  rmSync(live, { recursive: true });

  vi.spyOn(folder, 'isDiskFull').mockResolvedValueOnce(true);
  await expect(keeper.setAside()).rejects.toThrow('disk is full');
  expect([await keeper.setAside(), await keeper.setAside()]).toEqual([true, false]);
  expect(eraseStore).toHaveBeenCalledOnce();
  const aside = readdirSync(profile).find((name) => name.startsWith('IndexedDB.damaged'));
  expect(readFileSync(join(profile, aside, 'data'), 'utf8')).toBe('notes');
});
