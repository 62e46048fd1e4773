import { validateStyleMin } from '@maplibre/maplibre-gl-style-spec';
import { expect, it } from 'vitest';
import { WORLD } from '../../shared/maps/tiles';
import { creditsOf, stackOf } from './basemap/basemaps';
import { mapStyle } from './style';

const TOWN = [14, 46, 15, 47];

const listed = (id, facts, more) => ({
  id,
  kind: 'offline',
  isShown: true,
  problem: null,
  version: '1',
  facts: {
    name: id,
    format: 'vector',
    bounds: TOWN,
    minZoom: 0,
    maxZoom: 14,
    attribution: '',
    layers: [],
    ...facts,
  },
  ...more,
});

const styleOf = (maps, isDark = false) => mapStyle(isDark, stackOf(maps), 'cairn-app://editor/');

it.each([
  ['Protomaps', ['earth', 'roads', 'water'], 'places'],
  ['OpenMapTiles', ['transportation', 'water', 'place'], 'transportation_name'],
  ['Shortbread', ['streets', 'land', 'buildings'], 'street_labels'],
  ['an unknown schema', ['streets', 'parcels'], 'parcels'],
])(
  'gives %s a valid style with labels, light and dark, all from the app itself',
  (_, layers, named) => {
    for (const isDark of [false, true]) {
      const style = styleOf(
        [listed('a', { layers, minZoom: 6 }), listed('b', { format: 'png' })],
        isDark,
      );
      expect(validateStyleMin(style).map(({ message }) => message)).toEqual([]);
      expect(style.layers).toContainEqual(
        expect.objectContaining({ type: 'symbol', 'source-layer': named }),
      );
      expect(JSON.stringify(style)).not.toMatch(/https?:|"glyphs"|"sprite"/);
      expect(style.layers.at(-1).source).toBe('notes');
    }
  },
);

it('adds nothing for maps that are off or missing', () => {
  const maps = [listed('a', {}, { isShown: false }), listed('b', {}, { problem: 'Missing' })];
  expect(styleOf(maps)).toEqual(styleOf([]));
  expect(Object.keys(styleOf([]).sources)).toEqual(['world', 'grid', 'notes']);
});

it('stacks local over wide, detailed over coarse, and plain layers over all', () => {
  const maps = [
    listed('contours', { bounds: WORLD, layers: ['contours'] }),
    listed('town', { format: 'png' }),
    listed('online', { format: 'png', bounds: WORLD, maxZoom: 19 }),
    listed('outline', { format: 'png', bounds: WORLD, maxZoom: 3 }),
  ];
  expect(stackOf(maps).map(({ id }) => id)).toEqual(['outline', 'online', 'town', 'contours']);
});

it('credits the maps in view, each once', () => {
  const maps = stackOf([
    listed('silent', { layers: ['earth', 'roads', 'water'] }),
    listed('short', { attribution: '© OpenStreetMap' }),
    listed('far', { attribution: 'Far', bounds: [0, 0, 1, 1] }),
    listed('deep', { attribution: 'Deep', minZoom: 14 }),
  ]);
  expect(creditsOf(maps, TOWN, 10)).toEqual(['© OpenStreetMap contributors']);
});
