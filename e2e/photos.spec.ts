import { existsSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { PhotoFolder } from '../app/formats/photos/folder';
import { hashOf } from '../app/formats/photos/identify';
import { readNotes } from '../app/formats/read';
import { formatInvite } from '../app/shared/sync/invite';
import { expect, fixture, test } from './support/fixtures';
import { Link } from './support/link';
import {
  attachPhoto,
  dropMidPhoto,
  hasPhoto,
  makePhoto,
  photoOffsetOf,
  photoPathOf,
  thumbnails,
} from './support/photos';

const village = fixture('village.osn');

async function openFirstNote(person) {
  await person.rows.first().click();
  await expect(person.description).toBeVisible();
}

/** Runs in the page: a wide JPEG whose stored top left quarter is white. */
async function drawJpeg() {
  const canvas = new OffscreenCanvas(64, 48);
  const context = canvas.getContext('2d');
  context.fillStyle = 'white';
  context.fillRect(0, 0, 32, 24);
  const blob = await canvas.convertToBlob({ type: 'image/jpeg' });
  return [...new Uint8Array(await blob.arrayBuffer())];
}

const withOrientation = (jpeg, orientation) =>
  Buffer.concat([
    Buffer.from(
      `ffd8ffe100224578696600004d4d002a00000008000101120003000000010${'00'}${orientation}000000000000`,
      'hex',
    ),
    Buffer.from(jpeg).subarray(2),
  ]);

/** Runs in the page: the picture's shape, and which of its corners is white. */
async function lookAt(image) {
  await image.decode();
  const context = new OffscreenCanvas(2, 2).getContext('2d');
  context.drawImage(image, 0, 0, 2, 2);
  const { data } = context.getImageData(0, 0, 2, 2);
  const corner = ['↖', '↗', '↙', '↘'].filter((_, index) => data[index * 4] > 128).join('');
  return `${image.naturalWidth > image.naturalHeight ? 'wide' : 'tall'} ${corner}`;
}

const BY_ORIENTATION = [
  'wide ↖',
  'wide ↖',
  'wide ↗',
  'wide ↘',
  'wide ↙',
  'tall ↖',
  'tall ↗',
  'tall ↘',
  'tall ↙',
];

test('photos are attached, viewed the right way up, undone, and brought back by a backup', async ({
  launchPerson,
  tempDir,
}) => {
  const me = await launchPerson();
  const { page, desktop } = me;
  await me.import(village);
  await openFirstNote(me);
  const jpeg = await page.evaluate(drawJpeg);
  const turned = BY_ORIENTATION.map((_, orientation) => withOrientation(jpeg, orientation));

  await test.step('by dialog, in one step, and the right way up in every orientation', async () => {
    await attachPhoto(me, ...turned);
    await page.keyboard.press('Shift+P');
    for (const [index, expected] of BY_ORIENTATION.entries()) {
      const viewer = page.getByRole('dialog', { name: `Photo ${index + 1} of 9` });
      expect(await viewer.getByRole('img', { name: 'The photo' }).evaluate(lookAt)).toBe(expected);
      await page.keyboard.press('ArrowRight');
    }
    await page.keyboard.press('+');
    await expect(page.getByLabel('Zoom', { exact: true })).toHaveText('1.5×');
    const copy = path.join(tempDir, 'copy.jpg');
    await desktop.answerSaveDialog(copy);
    await page.keyboard.press('ControlOrMeta+S');
    await expect.poll(() => readFile(copy).catch(() => null)).toEqual(turned[0]);
    await page.keyboard.press('Escape');
    for (const [index, expected] of BY_ORIENTATION.entries()) {
      const tile = thumbnails(me).nth(index);
      await tile.scrollIntoViewIfNeeded();
      expect(await tile.locator('img').evaluate(lookAt)).toBe(expected);
    }
    await desktop.clickMenu('undo');
    await expect(thumbnails(me)).toHaveCount(0);
  });

  const dropped = makePhoto(5000);
  await test.step('by drop and paste, but not what is no picture', async () => {
    const files = ['sign.png', 'fake.jpg'].map((name) => path.join(tempDir, name));
    await Promise.all([writeFile(files[0], dropped), writeFile(files[1], '<html>')]);
    const devTools = await page.context().newCDPSession(page);
    const { x, y } = await me.description.boundingBox();
    const drag = (type) =>
      devTools.send('Input.dispatchDragEvent', {
        type,
        x,
        y,
        data: { items: [], files, dragOperationsMask: 1 },
      });
    for (const type of ['dragEnter', 'dragOver']) await drag(type);
    await expect(page.getByText('Drop to attach')).toBeVisible();
    await drag('drop');
    await expect(
      page.getByText('Attached 1 photo, but not fake.jpg. This is not a JPEG'),
    ).toBeVisible();
    await desktop.app.evaluate(
      ({ clipboard, nativeImage }, file) => clipboard.writeImage(nativeImage.createFromPath(file)),
      files[0],
    );
    await page.keyboard.press('ControlOrMeta+V');
    await expect(thumbnails(me)).toHaveCount(2);
    await me.button('Remove photo 2').click();
    await expect(thumbnails(me)).toHaveCount(1);
    await page.getByRole('tab', { name: 'History' }).click();
    await expect(me.panel).toContainText(
      /1 photo removed.*1 photo added.*9 photos removed.*9 photos added/,
    );
    await page.getByRole('tab', { name: 'Details' }).click();
  });

  await test.step('a backup mends what is damaged or gone', async () => {
    const backup = path.join(tempDir, 'field.cairnbackup');
    await desktop.answerSaveDialog(backup);
    await desktop.clickMenu('backups');
    await me.button('Back up to a file…').click();
    await expect(me.status('Messages')).toContainText('Backed up to field.cairnbackup.');
    await rm(photoPathOf(me, turned[3]));
    await writeFile(photoPathOf(me, dropped), 'rot');
    await thumbnails(me).click();
    await expect(page.getByRole('dialog')).toContainText('The file on this computer is damaged.');
    await page.keyboard.press('Escape');
    await desktop.answerOpenDialog(backup);
    await desktop.clickMenu('backups');
    await me.button('Restore from a file…').click();
    await expect(page.getByRole('dialog')).toContainText('It holds 11 photos.');
    await Promise.all([page.waitForEvent('load'), me.button('Restore').click()]);
    await expect(thumbnails(me).locator('img')).toBeVisible();
    expect([await hasPhoto(me, dropped), await hasPhoto(me, turned[3])]).toEqual([true, true]);
  });
});

test('a photo follows its note over a link that drops, and a redaction erases it', async ({
  server,
  launchPerson,
}) => {
  const link = new Link(server.url);
  await link.start();
  const [{ token }, { invite }] = await Promise.all([
    server.addUser('ana'),
    server.addUser('ben', 'moderator'),
  ]);
  const [ana, ben] = await Promise.all([launchPerson(), launchPerson({ invite })]);
  const photo = makePhoto(400_000);
  await ana.import(village);
  await openFirstNote(ana);
  await attachPhoto(ana, photo);

  const dropping = dropMidPhoto(link);
  await ana.join(formatInvite({ url: link.url, token }));
  const crossed = await dropping;
  await expect(ana.status('Sync status')).toHaveText('Offline · 1 photo unsent');
  await ben.upToDate();
  await openFirstNote(ben);
  await expect(thumbnails(ben)).toHaveAccessibleName('Photo 1: Not sent by its author');

  await expect
    .poll(() => readFile(path.join(ana.desktop.profile, 'photos.json'), 'utf8').catch(() => ''))
    .toContain(hashOf(photo));
  await ana.desktop.kill();
  await ana.desktop.launch();
  await expect(ana.status('Sync status')).toHaveText('Offline · 1 photo unsent');
  link.treat((call) => call.method === 'PUT' || call.pass());
  await ana.desktop.clickMenu('syncNow');
  await expect(ana.status('Sync status')).toHaveText('Notes synced · 1 photo unsent');
  link.mend();
  await ana.upToDate();
  const pieces = link
    .callsTo(hashOf(photo))
    .filter(({ headers }) => Number(headers['content-length']) > 0);
  expect(photoOffsetOf(pieces[0])).toBe(crossed);

  await ben.desktop.clickMenu('photoSync');
  await ben.page.getByLabel('Download all photos for offline use').check();
  await expect(ben.page.getByRole('dialog')).toContainText('1 of 1');
  await ben.button('Done').click();
  await expect(thumbnails(ben).locator('img')).toBeVisible();
  expect(await hasPhoto(ben, photo)).toBe(true);

  const version = (await ben.panel.getByText(/^Version \d+/).textContent()).match(/\d+/)[0];
  await ben.button('Remove photo 1').click();
  await ben.upToDate();
  await ben.page.getByRole('tab', { name: 'History' }).click();
  await ben.button(`Redact version ${version}…`).click();
  await ben.button('Remove for good').click();
  const copies = [ana, ben].flatMap((person) =>
    ['', '.thumb'].map((end) => photoPathOf(person, photo) + end),
  );
  await expect
    .poll(() => copies.filter((file) => existsSync(file)), { timeout: 30_000 })
    .toEqual([]);
  await link.stop();
});

test('a refused change is exported with its photos, or says which it lacks', async ({
  server,
  launchPerson,
  tempDir,
}) => {
  const me = await launchPerson();
  const photos = [makePhoto(2000), makePhoto(2000)];
  await me.import(village);
  await openFirstNote(me);
  await attachPhoto(me, ...photos);
  await me.join((await server.addUser('guest', 'viewer')).invite);
  await me.button('2 refused').click();
  const change = me.page.getByRole('listitem', { name: /2 photos/ });
  const file = path.join(tempDir, 'refused.kmz');
  const exportChange = async () => {
    await me.desktop.answerSaveDialog(file);
    await change.getByRole('button', { name: 'Export…' }).click();
  };
  await exportChange();
  await expect(me.status('Messages')).toContainText('Exported 1 note');
  const found = new PhotoFolder(path.join(tempDir, 'found'));
  for await (const notes of readNotes(file, { photos: found })) expect(notes).toHaveLength(1);
  for (const photo of photos) expect(await found.read(hashOf(photo))).toEqual(photo);

  await rm(photoPathOf(me, photos[0]));
  await exportChange();
  await expect(change).toContainText('1 photo is not on this computer, and so not in the file.');
});
