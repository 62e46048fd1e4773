import path from 'node:path';
import { formatInvite } from '../app/shared/sync/invite';
import { expect, test } from './support/fixtures';
import { replayLog, writeNmeaLog } from './support/gps';
import { Link } from './support/link';
import { writeMapFile } from './support/map-file';
import { netLogSwitch, originsAsked } from './support/net-log';
import {
  attachPhoto,
  dropMidPhoto,
  hasPhoto,
  makePhoto,
  photoOffsetOf,
  thumbnails,
} from './support/photos';
import { addTemplate } from './support/templates';

const SIGN = {
  name: 'Broken sign',
  tags: 'category=sign',
  fields: [
    { key: 'condition', values: 'bent; faded; missing' },
    { key: 'ref', values: '' },
  ],
};
const DAYS = [
  { lat: 46.05, lon: 14.5, condition: 'bent', ref: 'A-1', photos: [makePhoto(300_000)] },
  {
    lat: 46.06,
    lon: 14.52,
    condition: 'faded',
    ref: 'B-2',
    photos: [makePhoto(200_000), makePhoto(150_000)],
  },
];

const formOf = (person) => person.panel.getByRole('region', { name: SIGN.name });
const checkOf = ({ page }, name) => page.getByRole('listitem', { name, exact: true });

async function survey(person, folder, { lat, lon, condition, ref, photos }) {
  const log = path.join(folder, `${ref}.nmea`);
  await writeNmeaLog(log, [{ lat, lon, seconds: 300 }]);
  await replayLog(person, log);
  await person.page.keyboard.press('1');
  await expect(formOf(person)).toBeFocused();
  await formOf(person).getByRole('radio', { name: condition }).click();
  await formOf(person).getByLabel('ref').fill(ref);
  await person.page.keyboard.press('Enter');
  await expect(person.tag('ref')).toHaveValue(ref);
  await attachPhoto(person, ...photos);
}

async function expectDay(person, { lat, lon, condition, ref, photos }) {
  await person.open(`ref=${ref}`);
  await expect(person.description).toHaveValue(SIGN.name);
  await expect(formOf(person).getByRole('radio', { name: condition })).toBeChecked();
  await expect(person.panel.getByLabel('Position')).toHaveValue(new RegExp(`^${lat}0*, ${lon}0*$`));
  await expect(person.tag('gps:accuracy')).toHaveValue('2.5');
  await expect(person.tag('gps:time')).toHaveValue(/^2025-06-02T08:/);
  await expect(thumbnails(person).locator('img')).toHaveCount(photos.length);
  for (const photo of photos) expect(await hasPhoto(person, photo)).toBe(true);
}

test('a week in the field reaches a second desktop, over a link that drops in a photo', async ({
  launchPerson,
  stage,
  tempDir,
}) => {
  const netLogs = [1, 2, 3].map((launch) => path.join(tempDir, `net-${launch}.json`));
  const map = await writeMapFile(path.join(tempDir, 'area.pmtiles'));
  const ana = await launchPerson({ map: true, files: [map], args: [netLogSwitch(netLogs[0])] });
  const { desktop } = ana;

  await test.step('survey with no server, across a restart', async () => {
    await addTemplate(ana, SIGN);
    await survey(ana, tempDir, DAYS[0]);
    await ana.button('Zoom to Selection').click();
    await desktop.clickMenu('ready');
    await expect(checkOf(ana, 'Map')).toContainText('“Survey area” covers the area in view');
    await expect(ana.page.getByText('No detailed map here')).toBeHidden();
    await expect(checkOf(ana, 'Photos')).toContainText('1 photo, all on this computer');
    await expect(checkOf(ana, 'Disk')).toContainText(/\d [MGT]B free/);
    await desktop.quit();
    await desktop.launch({ map: false, args: [netLogSwitch(netLogs[1])] });
    await expectDay(ana, DAYS[0]);
    await ana.search.fill('');
    await survey(ana, tempDir, DAYS[1]);
    await desktop.quit();
    for (const log of netLogs.slice(0, 2)) expect(await originsAsked(log)).toEqual([]);
  });

  const server = await stage.startServer();
  const link = new Link(server.url);
  await link.start();
  try {
    await test.step('sync on return', async () => {
      const { token } = await server.addUser('ana');
      const dropped = dropMidPhoto(link);
      await desktop.launch({ args: [netLogSwitch(netLogs[2])] });
      await ana.join(formatInvite({ url: link.url, token }));
      const crossed = await dropped;
      await expect(ana.status('Sync status')).toContainText('Offline');
      const offsets = [];
      link.treat((call) => {
        if (call.method === 'PUT') offsets.push(photoOffsetOf(call));
        return call.pass();
      });
      await desktop.clickMenu('syncNow');
      await ana.upToDate();
      expect(offsets, 'it carries on from what had arrived').toContain(crossed);
      await desktop.quit();
      expect(await originsAsked(netLogs[2]), 'the log does show requests').toEqual([link.url]);
    });
  } finally {
    await link.stop();
  }

  await test.step('a second desktop has everything', async () => {
    const ben = await launchPerson({ invite: (await server.addUser('ben')).invite });
    await expect(ben.rows).toHaveCount(DAYS.length);
    await ben.desktop.clickMenu('ready');
    await expect(checkOf(ben, 'Notes')).toContainText('Up to date');
    await expect(checkOf(ben, 'Map')).toContainText('No offline map');
    await expect(checkOf(ben, 'Photos')).toContainText('3 of 3 photos not downloaded');
    await ben.button('Download all').click();
    await expect(checkOf(ben, 'Photos')).toContainText('3 photos, all on this computer');
    await ben.button('Close dialog').click();
    for (const day of DAYS) await expectDay(ben, day);

    // No note has this value, so only the template can offer it.
    await ben.search.fill('');
    await ben.search.pressSequentially('condition=mi');
    await expect(ben.page.getByRole('option', { name: 'missing' })).toBeVisible();
  });
});
