import { expect, test } from 'vitest';
import { kml, placemark } from '../testing/documents';
import { read } from '../testing/files';

const placesIn = async (file, options = {}) =>
  (await read(file, options)).notes.map(({ lon, lat }) => [lon / 1e7, lat / 1e7]);

test.each([
  '-14.25 46.05',
  '-14.25 46.05 310',
  ' -14.25 ,\n 46.05, 310,',
  '-14.25;46.05',
  '-14,25,46,05',
  '-14,25, 46,05',
  '-14,25 46,05',
  '-14,25;46,05;310',
  '-14,25,46,05,0',
  '-14,25, 46,05, 310,5',
  '-14,25,46,05,310,5',
  '-14.25,46.05,0 -14.25,46.05,0',
])('a point at %j', async (text) => {
  expect(await placesIn(kml(placemark('', text)))).toEqual([[-14.25, 46.05]]);
});

test('three whole numbers have a height, unless the file has decimal commas', async () => {
  expect(await placesIn(kml(placemark('', '14,25,46')))).toEqual([[14, 25]]);
  const texts = ['14,25,46', '14,2531,46', '14,5,46,5', '1.5,2.5 3.5,4.5', '14.5,,3'];
  const { notes, report } = await read(kml(...texts.map((text) => placemark('', text))));
  expect(notes).toMatchObject([{ lon: 142531000, lat: 46e7 }, { lon: 145e6 }]);
  expect(report.remarks.map(({ where }) => where)).toEqual(['line 2', 'line 5', 'line 6']);
  expect(report.findings.join()).toContain('decimal commas');
});

test.each([
  '14.2,46.5,0,14.3,46.5,0,14.4,46.5,0',
  '14.2,46.5,14.3,46.5,14.4,46.5',
  '14.2,46.5,30,14.4,46.5,40',
  '14.2, 46.5, 0, 14.4, 46.5, 0',
  '14.2 46.5 14.3 46.5 14.4 46.5',
  '14.2 46.5, 14.4 46.5',
  '14,2,46,5,0 14,4,46,5,0',
  '14,2,46,5,0,14,4,46,5,0',
  '14,2,46,5,14,3,46,5,14,4,46,5',
])('a line along %j', async (text) => {
  const file = kml(
    `<Placemark><LineString><coordinates>${text}</coordinates></LineString></Placemark>`,
  );
  expect(await placesIn(file, { shapes: true })).toEqual([[14.3, 46.5]]);
});

test('placemarks with an address alone are refused for that', async () => {
  const file = kml('<Placemark><address>1 Mill Lane</address></Placemark>');
  await expect(read(file)).rejects.toThrow(/only an address, “1 Mill Lane”/);
});
