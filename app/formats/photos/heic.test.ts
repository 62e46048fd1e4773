import exifr from 'exifr';
import { decode } from 'jpeg-js';
import { expect, test } from 'vitest';
import { kml, placemark } from '../testing/documents';
import { newFolder, read } from '../testing/files';
import { HEIC, TURNED_HEIC } from '../testing/heic';
import { zip } from '../testing/zip';
import { PhotoFolder } from './folder';

async function imported(file) {
  const photos = new PhotoFolder(newFolder());
  const { notes, report } = await read(file, { photos });
  return { notes, report, jpeg: await photos.read(notes[0].photos[0][0]) };
}

test('a HEIC is a note with its facts, under one id whether or not its picture is kept', async () => {
  const { notes, report } = await imported(HEIC);
  expect(notes).toMatchObject([
    { lat: -125e6, lon: -4525e5, opened: { at: Date.UTC(2026, 2, 4, 13) } },
  ]);
  expect(Object.fromEntries(notes[0].tags)).toMatchObject({ direction: '46.5', keywords: 'fence' });
  expect([notes[0].photos[0][1], report.remarks]).toEqual(['image/jpeg', []]);
  expect((await read(HEIC)).notes[0].id).toBe(notes[0].id);
});

test('its picture becomes an upright JPEG that keeps the Exif', async () => {
  const { jpeg } = await imported(TURNED_HEIC);
  const { width, height, data } = decode(jpeg);
  const colourAt = (y) => (data[y * width * 4] > data[y * width * 4 + 2] ? 'red' : 'blue');
  expect([width, height, colourAt(5), colourAt(120)]).toEqual([64, 128, 'blue', 'red']);
  expect(await exifr.orientation(jpeg)).toBe(1);
  expect(await exifr.gps(jpeg)).toEqual({ latitude: -12.5, longitude: -45.25 });
});

test('one that a placemark names is converted too', async () => {
  const document = kml(placemark('<description>&lt;img src="a.heic"></description>'));
  const { jpeg } = await imported(zip({ 'doc.kml': document, 'a.heic': HEIC }));
  expect(decode(jpeg).width).toBe(128);
});

test('a damaged one holds up no other', async () => {
  const cuts = [20, 300, HEIC.length - 10].map((end) => [`${end}.heic`, HEIC.subarray(0, end)]);
  const { notes, report } = await imported(zip({ ...Object.fromEntries(cuts), 'z.heic': HEIC }));
  expect(notes).toMatchObject([{ description: 'z.heic' }]);
  expect(report.remarks.map(({ reason }) => /cut short/.test(reason))).toEqual([true, true, true]);
});
