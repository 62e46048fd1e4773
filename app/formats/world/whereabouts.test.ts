import { expect, test } from 'vitest';
import { collection, point, read } from '../testing/files';
import { loadCountries } from './countries';

const whereabouts = async (...places) =>
  (await read(collection(places.map((place) => point({}, place))))).report.whereabouts;

test.each([
  ['Austria', 14.3, 46.7],
  ['Lesotho', 28.2, -29.6],
  ['Fiji', 178, -17.8],
  ['Russia', -178, 67],
  ['Russia', 100, 62],
  ['Antarctica', 40, -85],
  ['Chile', -71.63, -33.04],
])('%s holds %d, %d', async (country, lon, lat) => {
  expect((await loadCountries()).nearest([lon, lat])).toEqual({ country, kilometres: 0 });
});

test('the report names the countries, the commonest first', async () => {
  expect(await whereabouts([14.5, 46.1], [14.3, 46.7], [14.4, 46.8])).toEqual({
    places: 'The notes lie in Austria and Slovenia.',
  });
});

test('it names the sea, and the land that swapped numbers would be on', async () => {
  expect((await whereabouts([-30, 45])).places).toMatch(
    /^The note lies at sea, about \d{3} km from Portugal\.$/,
  );
  expect((await whereabouts([52.5, 5.1])).places).toMatch(
    /at sea.* swapped, that would be in the Netherlands\./,
  );
});

test('it names the notes that lie far from the rest, however many others there are', async () => {
  const village = Array.from({ length: 3000 }, (_, n) => [14.3 + n / 1e5, 46.7]);
  expect(await whereabouts(...village.toSpliced(1777, 0, [-71, -33.5]))).toEqual({
    places: 'The notes lie in Austria.',
    outliers: '1 note lies far from the rest: feature 1778 (line 1), 12,000 km away in Chile.',
  });
});

test('notes across 180° or all over the world have no outliers', async () => {
  const fiji = await whereabouts([179.9, -16.8], [-179.9, -16.8], [179.8, -16.7], [179.7, -16.6]);
  const world = await whereabouts(
    [14, 47],
    [-71, -33],
    [100, 62],
    [28, -29],
    [-100, 40],
    [135, -25],
  );
  expect([fiji.outliers, world.outliers]).toEqual([undefined, undefined]);
  expect(world.places).toMatch(/ and other countries\.$/);
});
