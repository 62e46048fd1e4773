import { expect, test } from 'vitest';
import { searchSystems } from './search';

test.each([
  ['british', 'EPSG:27700'],
  ['27700', 'EPSG:27700'],
  ['Switzerland', 'EPSG:2056'],
  ['germany utm 32', 'EPSG:25832'],
  ['new york long isl', 'EPSG:2263'],
  ['NAD_1983_UTM_Zone_17N', 'EPSG:26917'],
  ['slovnia', 'EPSG:3794'],
  ['web mercator', 'EPSG:3857'],
])('a search for %s has %s among its first three', async (text, code) => {
  expect((await searchSystems(text, 3)).map((system) => system.code)).toContain(code);
});

test.each(['', ' / ', 'xyzzy', "'; --"])('a search for %j finds nothing', async (text) => {
  expect(await searchSystems(text, 3)).toEqual([]);
});
