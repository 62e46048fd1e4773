import { rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { sentence } from '../app/formats/nmea/testing/sentences';
import { plugInReceiver, startStandIn } from '../app/main/gps/testing/stand-ins';
import { expect, test } from './support/fixtures';
import { gpsStatus, nmeaAt, replayLog, writeNmeaLog } from './support/gps';

const WELL = { lat: 46.05, lon: 14.5 };
const GATE = { lat: 46.051, lon: 14.5 };

test('a serial receiver places notes, asks without a fix, and comes back after a restart', async ({
  launchPerson,
  tempDir,
}) => {
  test.skip(process.platform === 'win32', 'Windows has no pseudo-terminals.');
  const person = await launchPerson();
  const { page, desktop, panel } = person;
  const dialog = page.getByRole('dialog');
  const port = path.join(tempDir, 'receiver');
  await person.button('GPS').click();
  await person.button('Connect a receiver…').click();
  await dialog.getByLabel('Port', { exact: true }).fill(port);
  await dialog.getByLabel('Baud rate').selectOption('4800');
  await person.button('Connect').click();
  await expect(dialog).toContainText('There is no port');

  let [place, second] = [WELL, 0];
  const receiver = await plugInReceiver(port, () =>
    place ? nmeaAt(place, second++) : sentence('GNGGA,,,,,,0,00,99.99,,,,,,'),
  );
  try {
    await expect(dialog).toContainText('GPS ±2.5 m');
    await person.button('Done').click();
    await expect(dialog).toBeHidden();
    await page.keyboard.press('g');
    await expect(panel.getByLabel('Position')).toHaveValue('46.05, 14.5');
    await expect(person.tag('gps:accuracy')).toHaveValue('2.5');
    await expect(person.tag('gps:time')).toHaveValue(/^2025-06-02T08:\d\d:\d\dZ$/);
    await expect(person.tag('gps:replay')).toBeHidden();
    await person.description.fill('Well');
    await person.description.press('ControlOrMeta+Enter');

    place = GATE;
    const bearing = panel.getByLabel('Distance and bearing');
    await expect(bearing).toHaveText('111 m S 180° from you');
    place = null;
    await expect(bearing).toContainText('from the last fix');
    await page.keyboard.press('g');
    await dialog.getByRole('button', { name: 'Cancel' }).click();
    await expect(dialog).toBeHidden();
    await expect(person.rows).toHaveCount(1);
    await page.keyboard.press('g');
    await person.button('Use the old fix').click();
    await expect(panel.getByLabel('Position')).toHaveValue('46.051, 14.5');
    await expect(person.tag('gps:age')).toHaveValue(/^\d+$/);
    await expect(person.description).toBeFocused();
    await person.description.fill('Gate');
    await person.description.press('ControlOrMeta+Enter');

    await page.getByLabel('Sort').selectOption('Nearest first');
    await expect(page.getByLabel('Distances')).toContainText('the last GPS fix');
    await expect(person.rows).toContainText([/^Gate0 m/, /^Well111 m/]);
    await person.saved();

    place = WELL;
    await desktop.quit();
    await desktop.launch();
    await expect(gpsStatus(person)).toHaveText('GPS ±2.5 m');
    await expect(person.rows).toContainText([/^Well0 m/, /^Gate111 m/]);
  } finally {
    receiver.unplug();
  }
});

test('the map follows a replay until it is dragged, and keeps tracks whose file is gone', async ({
  launchPerson,
  tempDir,
}) => {
  const [log, gpx] = [path.join(tempDir, 'walk.nmea'), path.join(tempDir, 'plan.gpx')];
  await writeNmeaLog(log, [{ ...WELL, seconds: 300 }]);
  const points = [WELL, GATE].map(({ lat, lon }) => `<rtept lat="${lat}" lon="${lon}"/>`);
  await writeFile(gpx, `<gpx><rte><name>To the gate</name>${points.join('')}</rte></gpx>`);
  const person = await launchPerson({ files: [log], map: true });
  const { page, desktop, panel } = person;
  const dialog = page.getByRole('dialog');
  await expect(gpsStatus(person)).toHaveText('Replay ±2.5 m');
  await page.keyboard.press('g');
  await expect(person.tag('gps:replay')).toHaveValue('yes');
  await panel.getByLabel('Position').fill('46.0501, 14.5');
  await panel.getByLabel('Position').press('Enter');
  await expect(person.tag('gps:replay')).toBeHidden();
  await desktop.clickMenu('undo');
  await expect(person.tag('gps:replay')).toHaveValue('yes');

  const follow = person.button('Follow the GPS');
  await expect(follow).toHaveAttribute('aria-pressed', 'true');
  const { x, y } = await page.getByRole('region', { name: 'Map' }).boundingBox();
  await page.mouse.move(x + 60, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 160, y + 140, { steps: 3 });
  await expect(follow).toHaveAttribute('aria-pressed', 'false');
  await page.mouse.up();

  await writeNmeaLog(log, [{ ...GATE, seconds: 300 }]);
  await replayLog(person, log);
  await expect(follow).toHaveAttribute('aria-pressed', 'true');
  await desktop.clickMenu('newNote');
  await expect(panel.getByLabel('Position')).toHaveValue('46.051, 14.5');
  await expect(page.getByText('No detailed map here')).toBeVisible();

  await desktop.clickMenu('tracks');
  await desktop.answerOpenDialog(gpx, log);
  const drawn = page.waitForResponse(/\/tracks\//);
  await person.button('Add GPX files…').click();
  await expect(dialog.getByRole('alert')).toContainText('walk.nmea: The file is not GPX');
  expect((await drawn).ok()).toBe(true);
  await dialog.getByLabel('To the gate', { exact: true }).uncheck();
  await rm(gpx);

  await desktop.quit();
  await desktop.launch({ map: false });
  await expect(gpsStatus(person)).toHaveText('GPS');
  await desktop.clickMenu('tracks');
  const track = person.page.getByRole('list', { name: 'Tracks' }).getByRole('listitem');
  await expect(track).toHaveText('To the gate111 m');
  await expect(track.getByRole('checkbox')).not.toBeChecked();
  await person.button('Remove To the gate').click();
  await person.button('Remove').click();
  await expect(person.page.getByText('No tracks on the map')).toBeVisible();
  await person.button('Done').click();

  const phone = await startStandIn((socket) => socket.write(nmeaAt(WELL, 0)));
  try {
    await expect(person.page.getByRole('dialog')).toBeHidden();
    await desktop.clickMenu('gps');
    await person.page.getByText('TCP', { exact: true }).click();
    await person.page.getByLabel('Address').fill(phone.host);
    await person.page.getByLabel('Port', { exact: true }).fill(String(phone.port));
    await person.page.keyboard.press('Enter');
    // The phone starts with a fix that it had stored, and only then finds a new one.
    await expect(person.page.getByLabel('Connection')).toContainText(/Fix .* old/);
    phone.clients[0].write(nmeaAt(WELL, 1));
    await expect(person.page.getByLabel('Connection')).toContainText('GPS ±2.5 m');
  } finally {
    phone.close();
  }
});
