import type { ExpressionSpecification, SymbolLayerSpecification } from 'maplibre-gl';
import type { Palette } from './palette';

export type Expression = ExpressionSpecification;
type Output = string | number | boolean | Expression;

// With no glyph server in the style, MapLibre draws text with the page's own fonts, and the
// system's for other scripts. It takes weight and slant from the first name, which need not exist.
export const FONT = ['Inter Variable'];
export const BOLD = ['Cairn Semibold', ...FONT];
export const ITALIC = ['Cairn Italic', ...FONT];

/** The first of these fields that a feature has. */
export const field = (...names: string[]): Expression => [
  'coalesce',
  ...names.map((name): Expression => ['get', name]),
  '',
];

export const NAME = field('name', 'name:latin', 'name:nonlatin', 'name_int', 'name_en', 'name:en');

/** `words` are the values to match, with spaces between. */
export const choose = (
  input: Expression,
  cases: readonly (readonly [words: string, output: Output])[],
  otherwise: Output,
): Expression =>
  [
    'match',
    input,
    ...cases.flatMap(([words, output]) => [words.split(' '), output]),
    otherwise,
  ] as Expression;

export const isAmong = (input: Expression, words: string): Expression =>
  choose(input, [[words, true]], false);

export const isShape = (shape: 'Point' | 'LineString' | 'Polygon'): Expression =>
  isAmong(['geometry-type'], `${shape} Multi${shape}`);

export const byZoom = (...stops: (readonly [zoom: number, output: Output])[]): Expression =>
  ['interpolate', ['exponential', 1.4], ['zoom'], ...stops.flat()] as Expression;

export const inked = (
  colour: string | Expression,
  { halo }: Palette,
): SymbolLayerSpecification['paint'] => ({
  'text-color': colour,
  'text-halo-color': halo,
  'text-halo-width': 1.3,
});
