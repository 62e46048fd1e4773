import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { DIST } from '../build/paths';
import { prepareLaunch } from '../build/runtime/launch';
import { ensureBuilt } from './support/built';
import { test as base, expect, fixture } from './support/fixtures';
import { canMakeSmallDisk, NO_SMALL_DISK, SmallDisk } from './support/small-disk';
import { addTemplate } from './support/templates';

const test = base.extend({
  disk: async ({ stage }, use) => {
    base.skip(
      !(process.env.CI && process.platform === 'linux') && !canMakeSmallDisk(),
      NO_SMALL_DISK,
    );
    const disk = await SmallDisk.mount(stage.folder('disk'));
    await use(disk);
    disk.unmount();
  },
  /** Has pulled the village's notes onto the small disk, and has the bench open. */
  surveyor: async ({ server, disk, launchPerson }, use) => {
    const { invite } = await server.addUser('ana');
    const person = await launchPerson({ disk, invite, files: [fixture('village.osn')] });
    await person.acceptImport();
    await person.upToDate();
    await person.open('bench river');
    await use(person);
  },
});

// Longer than the room that a file has left in its last block.
const long = (start) => `${start} ${crypto.getRandomValues(new Uint32Array(1000)).join(' ')}`;
const notSaved = (person) => person.page.getByRole('alert').filter({ hasText: 'not saved' });
const comments = (person) => person.panel.getByRole('listitem');

const closeWindow = ({ app }) =>
  app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());

async function comment(person, text) {
  await person.panel.getByLabel('New comment').fill(text);
  await person.button('Comment').click();
  await expect(comments(person).last()).toContainText(text);
}

async function relaunch(person, end = 'quit') {
  await person.desktop[end]();
  await person.desktop.launch();
  await person.open('bench river');
}

async function expectAllNotes(person) {
  await person.search.fill('');
  await expect(person.rows).toHaveCount(3);
}

test('a full disk is named, and all is saved, synced and backed up once there is room', async ({
  surveyor: person,
  disk,
  tempDir,
}) => {
  const texts = ['One', 'Two', 'Three', 'Four'];
  disk.fill();
  for (const text of texts) await comment(person, long(text));
  await expect(notSaved(person)).toContainText(
    `4 changes not saved. The disk is full. Free some space on ${disk.folder}.`,
  );
  await expect(person.status('Save state')).toHaveText('Not saved');
  await person.button('Try again').click();
  await expect(notSaved(person)).toContainText('The disk is full.');

  disk.free();
  await person.saved();
  await person.upToDate();
  await person.desktop.answerSaveDialog(path.join(tempDir, 'after.cairnbackup'));
  await person.desktop.clickMenu('backups');
  await person.button('Back up to a file…').click();
  await expect(person.status('Messages')).toContainText('Backed up to after.cairnbackup');
  await relaunch(person, 'kill');
  await expect(comments(person)).toContainText(texts);
});

test('offline, the notes outlive what a failed write does to IndexedDB, and its deletion', async ({
  surveyor: person,
  server,
  disk,
}) => {
  const { desktop } = person;
  await server.stop();
  disk.fill();
  await comment(person, long('Given up'));
  await expect(notSaved(person)).toBeVisible();
  await desktop.kill();
  disk.free();
  await desktop.launch();
  await person.open('bench river');
  await comment(person, long('Kept'));
  await person.saved();
  await relaunch(person);
  await expect(comments(person).last()).toContainText('Kept');
  await expectAllNotes(person);

  for (const name of ['IndexedDB', 'pulled', 'IndexedDB']) {
    await desktop.quit();
    rmSync(disk.reach(path.join(desktop.profile, name)), { recursive: true });
    await relaunch(person);
    await expect(comments(person).last()).toContainText('Kept');
    await expectAllNotes(person);
  }
  await expect(person.page.getByRole('alert', { name: 'Recovery' })).toContainText(
    'Your notes are back from their second copy.',
  );
  await server.start();
  await relaunch(person);
  await person.upToDate();
});

test('a template and a draft count as unsaved, and quitting asks first', async ({
  launchPerson,
  disk,
}) => {
  const person = await launchPerson({ disk, files: [fixture('village.osn')] });
  const { desktop, page } = person;
  await person.acceptImport();
  await person.open('bench river');
  await person.saved();
  disk.fill();
  await person.panel.getByLabel('New comment').fill('Half a thought');
  await expect(person.status('Save state')).toHaveText('Not saved');
  await addTemplate(person, { name: 'Oak', tags: 'natural=tree', fields: [] });
  await expect(notSaved(person)).toContainText('2 changes not saved. The disk is full.');

  const question = await desktop.answerMessageBox('Stay');
  await closeWindow(desktop);
  expect(await question.shown()).toMatchObject({ message: '2 edits are not saved.' });

  // A reload must not take what main only remembers for saved.
  await page.reload();
  await expect(page.getByText(/The disk is full/)).toBeVisible();
  const again = await desktop.answerMessageBox('Stay');
  await closeWindow(desktop);
  expect((await again.shown()).message).toMatch(/not (be )?saved/);
  disk.free();
  await person.saved();
  await relaunch(person, 'kill');
  await expect(person.panel.getByLabel('New comment')).toHaveValue('Half a thought');
  await desktop.clickMenu('templates');
  await expect(person.page.getByRole('dialog')).toContainText('Oak');
});

test('a read-only profile is refused with its cause', async ({ disk, tempDir }) => {
  const profile = path.join(disk.folder, 'profile');
  mkdirSync(disk.reach(profile));
  await disk.makeReadOnly();
  // The box comes before a test could reach into the app.
  const printBoxes = path.join(tempDir, 'print-boxes.cjs');
  writeFileSync(
    printBoxes,
    "require('electron').dialog.showMessageBox = async ({ detail }) => console.log(detail);",
  );
  await ensureBuilt('main');
  const { executable, switches, env, release } = await prepareLaunch();
  const { status, stdout } = spawnSync(
    disk.wrap(executable, tempDir),
    ['-r', printBoxes, DIST, ...switches, '--profile', profile],
    { env, encoding: 'utf8', timeout: 60_000 },
  );
  release();
  expect(stdout).toContain('The profile is on a read-only drive. Make the drive writable');
  expect(stdout).toContain(profile);
  expect(status).toBe(1);
});

test('a store that is erased while the app runs is rebuilt at the next edit', async ({
  surveyor: person,
  server,
}) => {
  await server.stop();
  await person.desktop.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.session.clearStorageData({
      storages: ['indexdb'],
    }),
  );
  await person.panel.getByLabel('New comment').fill('Made over nothing');
  await person.button('Comment').click();
  await expect(person.page.getByRole('alert', { name: 'Recovery' })).toContainText('second copy');
  await expect(comments(person).last()).toContainText('Made over nothing');
  await person.saved();
  await expectAllNotes(person);
});

test('quitting asks first while a save hangs', async ({ launchPerson }) => {
  const person = await launchPerson({ files: [fixture('village.osn')] });
  const { desktop, page } = person;
  await person.acceptImport();
  await person.open('bench river');
  await person.saved();
  // A transaction that never ends holds up every write behind it.
  await page.evaluate(async () => {
    for (const { name } of await indexedDB.databases()) {
      const opening = indexedDB.open(name);
      await new Promise((resolve) => (opening.onsuccess = resolve));
      const names = [...opening.result.objectStoreNames];
      const store = opening.result.transaction(names, 'readwrite').objectStore(names[0]);
      const spin = () => (store.count().onsuccess = () => window.isReleased || spin());
      spin();
    }
  });
  for (const text of ['One', 'Two']) await comment(person, text);
  const question = await desktop.answerMessageBox('Stay');
  await closeWindow(desktop);
  expect(await question.shown()).toMatchObject({ message: '2 edits are not saved.' });
  await page.evaluate(() => (window.isReleased = true));
  await person.saved();
});

test('the room for maps is that of the drive that they are on', async ({
  launchPerson,
  disk,
  stage,
}) => {
  const person = await launchPerson({ disk });
  const { desktop, page } = person;
  await expect(person.search).toBeVisible();
  const maps = disk.reach(path.join(desktop.profile, 'maps'));
  rmSync(maps, { recursive: true, force: true });
  symlinkSync(stage.folder('maps'), maps);
  disk.fill();
  const free = (name) => page.evaluate((name) => window.cairn.request(name), name);
  expect(await free('app.freeDisk')).toEqual({ value: 0 });
  expect((await free('maps.freeDisk')).value).toBeGreaterThan(0);
  disk.free();
});
