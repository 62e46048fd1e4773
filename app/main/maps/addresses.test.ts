import { expect, it } from 'vitest';
import { tileUrl } from '../../shared/maps/address';
import { isOsmUrl, parseAddress } from './addresses';

it.each([
  'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
  'http://{s}.TILE.OpenStreetMap.org.:80/{z}/{x}/{y}.png',
  'https://{switch:a,b}.tile.osm.org:8443/{z}/{x}/{y}.png',
  'https://vector.openstreetmap.org/shortbread_v1/{z}/{x}/{y}.mvt',
  'https://tile%2Eopenstreetm%61p.org/{z}/{x}/{y}.png',
  'https://tile。ｏpenstreetmap.org/{z}/{x}/{y}.png',
  'https://example.org@tile.openstreetmap.org/0/0/0.png',
  'https:\\\\tile.openstreetmap.org\\0/0/0.png',
])('knows %s for OpenStreetMap’s', (url) => {
  expect(isOsmUrl(url)).toBe(true);
});

it.each(['https://notopenstreetmap.org/', 'https://osm.org.example.org/tile.openstreetmap.org'])(
  'does not take %s for it',
  (url) => expect(isOsmUrl(url)).toBe(false),
);

it('fills in the placeholders of other programs', () => {
  expect(tileUrl('{s}/{switch:p,q}/{zoom}/{X}/{y}/{-y}{r}/{quadkey}', [3, 3, 5])).toBe(
    'a/p/3/3/5/2/213',
  );
});

it('tells tiles from a PMTiles file', () => {
  expect(parseAddress('https://example.org/%7Bz%7D/%7Bx%7D/%7By%7D?key=1')).toEqual({
    kind: 'xyz',
    url: 'https://example.org/{z}/{x}/{y}?key=1',
  });
  expect(parseAddress('pmtiles://https://example.org/a.pmtiles').kind).toBe('pmtiles');
});

it.each([
  ['file:///maps/{z}/{x}/{y}', 'https://'],
  ['example.org/a.pmtiles', 'https://'],
  ['https://example.org/{z}/{x}', 'needs all'],
  ['https://example.org/{z}/{x}/{y}?key={apikey}', 'Replace {apikey}'],
  ['https://me:secret@example.org/a.pmtiles', 'password'],
])('refuses %s', (url, words) => {
  expect(() => parseAddress(url)).toThrow(words);
});
