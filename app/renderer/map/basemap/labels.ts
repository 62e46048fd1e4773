import {
  BOLD,
  byZoom,
  choose,
  field,
  FONT,
  inked,
  isAmong,
  isShape,
  ITALIC,
  NAME,
  type Expression,
} from './expressions';
import type { Palette } from './palette';
import type { Part } from './parts';
import { namedFrom } from './roads';
import type { Schema } from './schemas';

/** The kinds, the zoom from which they are named, and their size. Earlier ones win the room. */
const PLACES = [
  ['capital', 3, 15],
  ['city state_capital', 4, 14.5],
  ['town', 7, 13],
  ['village', 10, 12],
  ['suburb borough island', 11, 11.5],
  ['hamlet quarter macrohood', 12, 11],
  ['neighbourhood', 13, 11],
  ['locality isolated_dwelling farm islet', 14, 10.5],
] as const;
const TOWNS = 'capital city state_capital town';

const ADDRESS = field('housenumber', 'addr_housenumber', 'addr:housenumber');
const IS_NAMED: Expression = ['!=', NAME, ''];
/** Protomaps puts into its last level the things that are meant for deeper ones. */
const IS_DUE: Expression = ['>=', ['+', ['zoom'], 1], ['to-number', ['get', 'min_zoom'], 0]];

function placePart({ fineKind }: Schema, palette: Palette): Part {
  const by = (read: (place: (typeof PLACES)[number], order: number) => number): Expression =>
    choose(
      fineKind,
      PLACES.map((place, order) => [place[0], read(place, order)]),
      99,
    );
  const isTown = isAmong(fineKind, TOWNS);
  const population: Expression = ['to-number', ['get', 'population'], 0];
  return [
    'places',
    {
      type: 'symbol',
      maxzoom: 17,
      filter: ['all', IS_NAMED, ['>=', ['zoom'], by(([, from]) => from)]],
      layout: {
        'text-field': NAME,
        'text-font': ['case', isTown, ['literal', BOLD], ['literal', FONT]],
        'text-size': byZoom(
          [5, by(([, , size]) => size - 3)],
          [10, by(([, , size]) => size)],
          [15, by(([, , size]) => size + 2)],
        ),
        'text-max-width': 8,
        // A name steps aside for a cluster of notes on the middle of its town.
        'text-variable-anchor': ['center', 'top', 'bottom'],
        'text-radial-offset': 1.2,
        'text-padding': 6,
        'symbol-sort-key': ['-', by((_, order) => order * 1e8), population],
      },
      paint: inked(['case', isTown, palette.place, palette.label], palette),
    },
  ];
}

/** Later ones win the room. */
export function labelParts(schema: Schema, palette: Palette): Part[] {
  const { isPeak } = schema;
  const height = field('ele', 'elevation');
  const streetName: Expression = ['case', IS_NAMED, NAME, field('ref')];
  return [
    [
      'addresses',
      {
        type: 'symbol',
        minzoom: 17,
        filter: ['!=', ADDRESS, ''],
        layout: { 'text-field': ADDRESS, 'text-font': FONT, 'text-size': 10 },
        paint: { 'text-color': palette.minorLabel },
      },
    ],
    [
      'sights',
      {
        type: 'symbol',
        minzoom: 16,
        filter: ['all', IS_NAMED, IS_DUE],
        layout: {
          'text-field': NAME,
          'text-font': FONT,
          'text-size': 10.5,
          'text-max-width': 7,
          'text-padding': 10,
          'symbol-sort-key': ['to-number', field('min_zoom', 'rank'), 0],
        },
        paint: inked(palette.minorLabel, palette),
      },
    ],
    [
      'waterNames',
      {
        type: 'symbol',
        minzoom: 12,
        filter: ['all', IS_NAMED, isShape('LineString')],
        layout: {
          'text-field': NAME,
          'text-font': ITALIC,
          'text-size': 11,
          'symbol-placement': 'line',
          'symbol-spacing': 400,
        },
        paint: inked(palette.waterLabel, palette),
      },
    ],
    [
      'waterNames',
      {
        type: 'symbol',
        filter: ['all', IS_NAMED, IS_DUE, isShape('Point')],
        layout: { 'text-field': NAME, 'text-font': ITALIC, 'text-size': 12, 'text-max-width': 7 },
        paint: inked(palette.waterLabel, palette),
      },
    ],
    [
      'streetNames',
      {
        type: 'symbol',
        filter: [
          'all',
          ['!=', streetName, ''],
          isShape('LineString'),
          ['>=', ['zoom'], namedFrom(schema)],
        ],
        layout: {
          'text-field': streetName,
          'text-font': FONT,
          'text-size': byZoom([13, 10], [18, 13]),
          'text-max-angle': 35,
          'symbol-placement': 'line',
          'symbol-spacing': 300,
          'symbol-sort-key': namedFrom(schema),
        },
        paint: inked(palette.label, palette),
      },
    ],
    [
      'peaks',
      {
        type: 'symbol',
        minzoom: 11,
        filter: ['all', IS_NAMED, isShape('Point'), isPeak],
        layout: {
          'text-field': [
            'concat',
            '▲\n',
            NAME,
            ['case', ['==', height, ''], '', ['concat', '\n', height, ' m']],
          ],
          'text-font': FONT,
          'text-size': 10,
          'text-anchor': 'top',
          'text-offset': [0, -0.6],
          'text-padding': 14,
          'symbol-sort-key': ['-', ['to-number', height, 0]],
        },
        paint: inked(palette.peak, palette),
      },
    ],
    placePart(schema, palette),
  ];
}
