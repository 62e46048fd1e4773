import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { QUIET_TIME } from '../app/renderer/recovery/schedule';
import { spawnDesktop } from '../build/runtime/launch';
import { expect, fixture, test } from './support/fixtures';
import { addTemplate } from './support/templates';

const VILLAGE = { files: [fixture('village.osn')] };
const COUNT = '3 notes · 2 comments';

const banner = (person) => person.page.getByRole('alert', { name: 'Recovery' });
const inProfile = (person, name = '') => path.join(person.desktop.profile, name);
const asideFolders = (person) =>
  readdirSync(inProfile(person)).filter((name) => name.startsWith('IndexedDB.damaged-'));
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.join(entry.parentPath, entry.name));

async function tagBench(person, key, value) {
  await person.open('bench river');
  await person.setTag(key, value);
}

async function expectOnBench(person, key, value) {
  await person.open('bench river');
  await expect(person.tag(key)).toHaveValue(value);
}

/** Deletes one of the store's databases, or overwrites its `info` document, and starts again. */
async function harmDatabase({ page }, collection, info?: string) {
  await page.evaluate(
    async ({ name, json }) => {
      const done = (request) =>
        new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      if (!json) return done(indexedDB.deleteDatabase(name));
      const database = await done(indexedDB.open(name));
      const transaction = database.transaction('docs', 'readwrite');
      const documents = transaction.objectStore('docs');
      documents.put({ ...(await done(documents.get('info'))), data: { json } });
      await new Promise((resolve) => (transaction.oncomplete = resolve));
      database.close();
    },
    { name: `rxdb-dexie-cairn--0--${collection}`, json: info },
  );
  await page.reload({ waitUntil: 'commit' });
}

test('IndexedDB deleted, then overwritten: unsent edits and pulled notes return', async ({
  server,
  launchPerson,
}) => {
  const person = await launchPerson({ ...VILLAGE, invite: (await server.addUser('a')).invite });
  const { desktop } = person;
  await person.acceptImport();
  await person.upToDate();
  const folder = inProfile(person, 'IndexedDB');
  const garbage = Buffer.alloc(4096, 'garbage');

  for (const [key, harm] of Object.entries({
    deleted: () => rmSync(folder, { recursive: true }),
    overwritten: () => filesIn(folder).forEach((file) => writeFileSync(file, garbage)),
  })) {
    await expect(banner(person)).toBeHidden();
    await server.stop();
    await tagBench(person, key, 'unsent');
    await desktop.kill();
    harm();
    await server.start();
    await desktop.launch();
    await expect(banner(person)).toContainText('Recovered 1 unsent change');
    await person.upToDate();
    await person.search.fill('');
    await expect(person.status('Count')).toHaveText(COUNT);
    await expectOnBench(person, key, 'unsent');

    await person.page.reload();
    await banner(person).getByRole('button', { name: 'Dismiss' }).click();
  }
  await expectOnBench(person, 'deleted', 'unsent');
  const kept = asideFolders(person).flatMap((name) => filesIn(inProfile(person, name)));
  expect(kept.filter((file) => readFileSync(file).equals(garbage)).length).toBeGreaterThan(2);
});

test('one database lost or unreadable is rebuilt, and a newer store is left alone', async ({
  launchPerson,
}) => {
  const person = await launchPerson(VILLAGE);
  await person.acceptImport();
  await tagBench(person, 'seats', '3');

  await harmDatabase(person, 'plugin-local-documents-changes');
  await expect(banner(person)).toContainText('Part of the store was lost');
  await expectOnBench(person, 'seats', '3');

  await harmDatabase(person, 'batches', 'not JSON');
  await expect(banner(person)).toContainText('could not be read');
  await expect(banner(person)).toContainText('Recovered 2 unsent changes');
  await expect(banner(person)).toContainText('restore a backup');
  await expectOnBench(person, 'seats', '3');
  const setAside = asideFolders(person);
  expect(setAside).not.toEqual([]);

  await harmDatabase(person, 'batches', '{"format":99}');
  await expect(person.page.getByRole('alert')).toContainText('newer version of Cairn');
  await harmDatabase(person, 'batches', 'still not JSON');
  await expect(person.page.getByRole('alert')).toContainText('would not open either');
  expect(asideFolders(person)).toEqual(setAside);

  await person.desktop.quit();
  await person.desktop.launch();
  await expectOnBench(person, 'seats', '3');
});

test('a torn journal tail costs nothing that was saved, and a damaged record is reported', async ({
  launchPerson,
}) => {
  const person = await launchPerson(VILLAGE);
  const journal = inProfile(person, 'changes.journal');
  await person.acceptImport();
  await tagBench(person, 'seats', '3');
  await person.desktop.kill();
  writeFileSync(journal, readFileSync(journal).subarray(0, -20));
  await person.desktop.launch();
  await expectOnBench(person, 'seats', '3');
  await person.setTag('colour', 'green');
  await expect(banner(person)).toBeHidden();

  // Now the journal stands alone, so it must have been made whole again.
  await person.desktop.kill();
  const bytes = readFileSync(journal);
  bytes[bytes.lastIndexOf('green')] ^= 1;
  writeFileSync(journal, bytes);
  rmSync(inProfile(person, 'IndexedDB'), { recursive: true });
  await person.desktop.launch();
  await expect(banner(person)).toContainText([/Recovered 2 unsent/, /journal.* was damaged/]);
  await expectOnBench(person, 'seats', '3');
});

test('a second launch hands over its file, and a full disk is never shown as saved', async ({
  launchPerson,
}) => {
  const person = await launchPerson();
  const { desktop } = person;
  await expect(person.search).toBeVisible();
  const second = await spawnDesktop(['--profile', desktop.profile, ...VILLAGE.files]);
  expect(await once(second, 'exit')).toEqual([0, null]);
  await person.acceptImport();
  await person.saved();
  await person.open('bench river');

  const fillQuota = (full) =>
    person.page.evaluate((full) => {
      const stores = IDBObjectStore.prototype;
      stores.realPut ??= stores.put;
      const refuse = () => {
        throw new DOMException('', 'QuotaExceededError');
      };
      stores.put = full ? refuse : stores.realPut;
    }, full);
  const fillDisk = (full) =>
    desktop.app.evaluate(async (_, full) => {
      const file = await process.getBuiltinModule('node:fs/promises').open(process.execPath);
      const handles = Object.getPrototypeOf(file);
      await file.close();
      handles.realWrite ??= handles.write;
      const refuse = () => Promise.reject(Object.assign(new Error('Full'), { code: 'ENOSPC' }));
      handles.write = full ? refuse : handles.realWrite;
    }, full);

  for (const [key, fill] of Object.entries({ indexeddb: fillQuota, journal: fillDisk })) {
    await fill(true);
    await person.panel.getByLabel('New tag key').fill(key);
    await person.panel.getByLabel('New tag value').fill('kept');
    await person.page.keyboard.press('Enter');
    await expect(person.page.getByText(/not saved.*disk is full/)).toBeVisible();
    await expect(person.status('Save state')).toHaveText('Not saved');
    await fill(false);
    await person.button('Try again').click();
    await person.saved();
  }
  await desktop.kill();
  await desktop.launch();
  await expectOnBench(person, 'indexeddb', 'kept');
  await expect(person.tag('journal')).toHaveValue('kept');
  await expect(banner(person)).toBeHidden();
});

test('back up, change and restore, here and on a fresh profile', async ({
  server,
  launchPerson,
  tempDir,
}) => {
  const person = await launchPerson({ ...VILLAGE, invite: (await server.addUser('a')).invite });
  const { desktop, page } = person;
  const file = path.join(tempDir, 'field.cairnbackup');
  const restoreFile = async (who, from) => {
    await who.desktop.answerOpenDialog(from);
    await who.button('Restore from a file…').click();
  };
  await person.acceptImport();
  await person.upToDate();
  await server.stop();
  await tagBench(person, 'seats', '3');
  await person.panel.getByLabel('New tag key').fill('half-typed');
  await desktop.answerSaveDialog(file);
  await desktop.clickMenu('backups');
  await person.button('Back up to a file…').click();
  await expect(person.status('Messages')).toContainText('Backed up to field.cairnbackup');
  await person.setTag('colour', 'green');

  const cut = path.join(tempDir, 'cut.cairnbackup');
  writeFileSync(cut, readFileSync(file).subarray(0, -1));
  await desktop.clickMenu('backups');
  await restoreFile(person, cut);
  await expect(page.getByRole('dialog')).toContainText('This backup is incomplete');
  await restoreFile(person, file);
  await expect(page.getByRole('row', { name: 'Unsent changes 2 1' })).toBeVisible();
  await page.getByLabel('Keep my unsent changes').uncheck();
  await person.button('Restore').click();
  await expect(banner(person)).toContainText('Restored the backup');
  await expectOnBench(person, 'seats', '3');
  await expect(person.tag('colour')).toBeHidden();
  await expect(person.panel.getByLabel('New tag key')).toHaveValue('half-typed');

  await desktop.clickMenu('backups');
  await page.getByRole('row', { name: 'before a restore' }).getByRole('button').click();
  await person.button('Restore').click();
  await expect(person.tag('colour')).toHaveValue('green');

  await page.clock.install();
  await page.reload();
  await expect(person.search).toBeVisible();
  await expect(async () => {
    await page.clock.fastForward(QUIET_TIME);
    expect(readdirSync(inProfile(person, 'backups'))).toContain('3-automatic.cairnbackup');
  }).toPass();
  await desktop.kill();

  const fresh = await launchPerson();
  await expect(fresh.search).toBeVisible();
  await fresh.desktop.clickMenu('backups');
  await restoreFile(fresh, file);
  await fresh.button('Restore').click();
  await expect(banner(fresh)).toContainText('join your team again');
  await server.start();
  await fresh.join((await server.addUser('b')).invite);
  await fresh.upToDate();
  await expectOnBench(fresh, 'seats', '3');
  await fresh.rows.click();
  await fresh.desktop.clickMenu('undo');
  await expect(fresh.tag('seats')).toBeHidden();
});

test('a restore keeps later unsent work and sends it, and leaves out what was discarded', async ({
  server,
  launchPerson,
  tempDir,
}) => {
  const person = await launchPerson({ ...VILLAGE, invite: (await server.addUser('a')).invite });
  const { desktop, page } = person;
  const file = path.join(tempDir, 'field.cairnbackup');
  await person.acceptImport();
  await person.upToDate();
  await server.stop();
  await tagBench(person, 'mistake', 'yes');
  await person.setTag('seats', '3');
  await desktop.answerSaveDialog(file);
  await desktop.clickMenu('backups');
  await person.button('Back up to a file…').click();
  await expect(person.status('Messages')).toContainText('Backed up');

  await desktop.clickMenu('waiting');
  const mistake = page.getByRole('dialog').getByRole('listitem').filter({ hasText: 'mistake' });
  await mistake.getByRole('button', { name: 'Discard' }).click();
  await person.button('Discard for good').click();
  await expect(mistake).toBeHidden();
  await page.keyboard.press('Escape');
  await person.setTag('colour', 'green');
  await person.panel.getByLabel('New comment').fill('Half a thought');
  await addTemplate(person, { name: 'Oak', tags: 'natural=tree', fields: [] });
  await person.saved();
  await desktop.kill();
  await desktop.launch();

  await expect(person.search).toBeVisible();
  await desktop.clickMenu('backups');
  await desktop.answerOpenDialog(file);
  await person.button('Restore from a file…').click();
  await person.button('Restore').click();
  await expect(banner(person)).toContainText('Restored the backup');
  await expect(person.status('Sync status')).toHaveText('Offline · 2 waiting');
  await expectOnBench(person, 'colour', 'green');
  await expect(person.panel.getByLabel('New comment')).toHaveValue('Half a thought');
  expect(readdirSync(inProfile(person, 'pulled'))).toHaveLength(1);

  await server.start();
  await person.upToDate();
  const other = await launchPerson({ invite: (await server.addUser('b')).invite });
  await expectOnBench(other, 'colour', 'green');
  await expect(other.tag('seats')).toHaveValue('3');
  await expect(other.tag('mistake')).toBeHidden();
  await person.desktop.clickMenu('templates');
  await expect(person.button('Edit Oak')).toBeVisible();
});
