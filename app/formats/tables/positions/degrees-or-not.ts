import type { LonLat } from '../../records/centre';
import type { Countries } from '../../world/countries';
import { quantile } from '../../world/sample';
import { shareOnLand } from '../../world/whereabouts';
import { plainName, wordsOf } from '../columns/names';
import type { NameKind } from './axis-names';

const LENGTH_UNIT = /^(m|mm|cm|km|ft|feet|metres?|meters?|px|pixels?)$/;
const SAYS_DEGREES = /°|\b(deg|degrees?|grad|dd|wgs|4326|geogr\w*)\b/;
const SAYS_MINUTES = /(d|deg|°)[ _:°-]+mm?(?![a-z])/i;
/** Few plots are larger, in metres. As degrees, most of that square is land. */
const PLOT_SIZE = 50;
const OF_A_PICTURE = /^(bbox|[xy]m(in|ax)|image|img|frame|pixel|slice)|^[wh]$/;
const OF_A_SURVEY = /^(z|elev|elevation|rl|level|pointz|zcoord)$/;

export const decimalsOf = (number: number): number =>
  /\.(\d+)$/.exec(String(Number(number.toFixed(9))))?.[1]?.length ?? 0;

export interface Pair {
  readonly kind: NameKind | undefined;
  readonly names: readonly string[];
  /** All the table's headers. */
  readonly headers: readonly string[];
  readonly points: readonly LonLat[];
}

/**
 * Small numbers under unsure names fit the globe whatever they are. Degrees show by their many
 * decimals or by lying close together: a site of ten metres would span ten degrees.
 */
export function passesForDegrees(
  { kind, names, headers, points }: Pair,
  countries: Countries,
): boolean {
  const words = names.flatMap(wordsOf);
  if (words.some((word) => LENGTH_UNIT.test(word)) && !SAYS_MINUTES.test(names.join()))
    return false;
  if (kind === undefined || kind === 'degrees' || SAYS_DEGREES.test([...names, ...words].join(' ')))
    return true;
  const axes = [points.map(([lon]) => lon), points.map(([, lat]) => lat)];
  if (points.flat().every((number) => Math.abs(number) <= 1)) return false;
  if (points.length > 1 && axes.some((axis) => axis.every(Number.isInteger))) return false;
  const decimals = Math.max(
    ...axes.map(
      (axis) =>
        -quantile(
          axis.map((n) => -decimalsOf(n)),
          0.25,
        ),
    ),
  );
  const span = Math.max(
    ...axes.map(
      (axis) =>
        -quantile(
          axis.map((n) => -n),
          0.1,
        ) - quantile(axis, 0.1),
    ),
  );
  const isClose = span <= 1;
  // A plot is measured from its corner, and the globe has Africa there.
  const startsAtCorner = axes.every(
    (axis) => Math.min(...axis) >= 0 && Math.min(...axis) < span / 2,
  );
  const isOnLand = (within: number): boolean =>
    !startsAtCorner && shareOnLand(points, countries, within) >= 0.8;
  const has = (pattern: RegExp): boolean =>
    headers.some((header) => pattern.test(plainName(header)));

  if (kind === 'size')
    return (
      axes.flat().some((n) => n < 0) ||
      decimals >= 4 ||
      (isClose && decimals >= (points.length > 2 ? 2 : 3))
    );
  if (has(OF_A_PICTURE)) return isClose && decimals >= 3;
  if (kind === 'grid' || has(OF_A_SURVEY))
    return (isClose && decimals >= (kind === 'grid' ? 4 : 3)) || (decimals >= 5 && isOnLand(50));
  if (decimals >= 4) return isClose || isOnLand(50);
  const mayBePlot = axes
    .map((axis) => axis.map(Math.abs))
    .every((sizes) => Math.max(...sizes) <= PLOT_SIZE && Math.min(...sizes) < span * 2);
  return decimals >= 2 && (isClose || (!mayBePlot && isOnLand(0)));
}
