import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { gpsAt, jpeg, takenAt, trackOf } from '../app/formats/testing/jpeg';
import { expect, fixture, test } from './support/fixtures';

test('the import dialog asks what a file leaves open, and takes corrections', async ({
  launchPerson,
  tempDir,
}) => {
  const write = async (name, text) => {
    await writeFile(path.join(tempDir, name), text);
    return path.join(tempDir, name);
  };
  const line = {
    type: 'Feature',
    properties: { name: 'Old track' },
    geometry: {
      type: 'LineString',
      coordinates: [
        [9, 48],
        [9.2, 48],
      ],
    },
  };
  const me = await launchPerson({
    files: [
      await write(
        'metres.csv',
        'name;x;y;ref;remark\nPump;500000;5316300,22;007;Leaks\nLost;;;008;\n',
      ),
      await write('unnamed.csv', 'first,second,what,date\n10.5,20.25,Well,01/02/2026\n'),
      await write('line.geojson', JSON.stringify(line)),
    ],
  });
  const dialog = me.page.getByRole('dialog');
  const importButton = dialog.getByRole('button', { name: 'Import', exact: true });
  const choose = (label, option) =>
    dialog.getByLabel(label, { exact: true }).selectOption({ label: option });

  await expect(dialog.getByLabel('Coordinate system')).toBeFocused();
  await expect(importButton).toBeDisabled();
  await me.page.keyboard.type('germany utm 32');
  await dialog.getByRole('option', { name: /^ETRS89 . UTM zone 32N EPSG:25832/ }).click();
  await expect(dialog.getByLabel('Coordinate system')).toHaveValue('EPSG:25832');
  await expect(dialog.getByRole('img', { name: 'Map of the notes, around 48, 9' })).toBeVisible();
  await expect(dialog.getByRole('list', { name: 'Skipped and repaired' })).toContainText(
    'Skipped line 3',
  );
  await choose('Description', 'name (Pump)');
  await dialog.getByLabel('Tags to add to all').fill('batch=spring');
  await dialog.getByLabel('Tags to add to all').blur();
  await importButton.click();

  await expect(dialog).toHaveAccessibleName('Import unnamed.csv');
  await choose('Latitude', 'second (20.25)');
  await choose('Longitude', 'first (10.5)');
  await choose('Date', 'date (01/02/2026)');
  await choose('Dates', 'Day first: 31/12');
  await importButton.click();

  await expect(dialog).toContainText('1 line, area or track is left out');
  await dialog.getByRole('checkbox').check();
  await me.acceptImport();

  await me.open('batch=spring');
  await expect(me.description).toHaveValue('Pump');
  await expect(me.tag('ref')).toHaveValue('007');
  await expect(me.tag('remark')).toHaveValue('Leaks');
  await me.open('what=Well created:2026-02');
  await expect(me.panel.getByLabel('Position')).toHaveValue('20.25, 10.5');
  await me.open('track near:48,9.1,100m');
});

test('edits to an exported sheet merge or conflict with what was done meanwhile', async ({
  launchPerson,
  tempDir,
}) => {
  const me = await launchPerson({ files: [fixture('village.osn')] });
  await me.acceptImport();
  await me.open('gate');
  await me.setTag('formula', '=1+1');
  const sheet = path.join(tempDir, 'notes.csv');
  const workbook = path.join(tempDir, 'notes.xlsx');
  await me.export(workbook, 'Excel (.xlsx)');
  await me.export(sheet, 'CSV');
  await me.setTag('barrier', 'kissing_gate');
  await me.setTag('locked', 'yes');

  await me.desktop.answerOpenDialog(workbook);
  await me.desktop.clickMenu('import');
  await expect(me.page.getByRole('dialog')).toContainText(
    'You already have everything in this file.',
  );
  await me.button('Cancel').click();

  const exported = await readFile(sheet, 'utf8');
  await writeFile(
    sheet,
    exported.replace('is locked', 'is rusty').replace(/([,"])gate(?=[,"\r])/, '$1stile'),
  );
  await me.import(sheet);
  await expect(me.description).toHaveValue('Gate on the footpath is rusty');
  await expect(me.tag('formula')).toHaveValue('=1+1');
  await expect(me.tag('locked')).toHaveValue('yes');
  await expect(me.tag('barrier')).toHaveValue('kissing_gate');
  await expect(me.panel.getByRole('region', { name: 'Conflict in tag barrier' })).toContainText(
    'stile',
  );
  await me.search.fill('');
  await expect(me.status('Count')).toHaveText('3 notes · 2 comments');
});

test('photos are one import, find their place on a track, and leave in a KMZ', async ({
  launchPerson,
  tempDir,
}) => {
  const at = (name) => path.join(tempDir, name);
  const files = {
    'sign.jpg': jpeg({ ifd0: { 0x10e: 'Bent sign' }, gps: gpsAt(46.5, 14.25) }),
    'gate.jpg': jpeg({ exif: takenAt('16:01:30') }),
    'walk.gpx': trackOf([
      ['09:00:00', 46.4, 14.2],
      ['09:02:00', 46.6, 14.2],
    ]),
  };
  for (const [name, content] of Object.entries(files)) await writeFile(at(name), content);
  const me = await launchPerson({ files: [at('sign.jpg'), at('gate.jpg')] });
  const dialog = me.page.getByRole('dialog');
  await expect(dialog).toHaveAccessibleName('Import 2 photos');
  await expect(dialog).toContainText('Skipped gate.jpg: It has no position.');

  await dialog.getByLabel('Time zone').selectOption({ label: 'UTC+07:00' });
  await me.desktop.answerOpenDialog(at('walk.gpx'));
  await me.button('Choose a GPX track…').click();
  await expect(dialog).toContainText('Found 2 notes with 2 photos.');
  await dialog.getByLabel('Fast by').fill('0:30');
  await me.page.keyboard.press('Enter');
  await me.acceptImport();
  await me.open('position=estimated');
  await expect(me.panel.getByLabel('Position', { exact: true })).toHaveValue('46.5, 14.2');

  await me.export(at('out.geojson'), 'GeoJSON');
  await expect(me.status('Messages')).toContainText('2 photos are left out');
  await me.export(at('out.kmz'), 'KMZ');
  await me.desktop.answerOpenDialog(at('out.kmz'));
  await me.desktop.clickMenu('import');
  await expect(dialog).toContainText('You already have everything in this file.');
  await expect(dialog).toContainText('Found 2 notes with 0 comments and 2 photos.');
});
