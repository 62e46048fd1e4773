import type { LonLat } from '../../records/centre';
import type { Countries } from '../../world/countries';
import { quantile } from '../../world/sample';
import { shareOnLand } from '../../world/whereabouts';
import { plainName, wordsOf } from '../columns/names';
import type { NameKind } from './axis-names';

const LENGTH_UNIT = /^(m|mm|cm|km|ft|feet|metres?|meters?|px|pixels?)$/;
const SAYS_DEGREES = /°|\b(deg|degrees?|grad|dd|wgs|4326|geogr\w*)\b/;
const OF_A_PICTURE = /^(bbox|[xy]m(in|ax)|image|img|frame|pixel|slice)|^(w|h|width)$/;
const OF_A_SURVEY = /^(z|elev|elevation|rl|level|pointz|zcoord)$/;

const decimalsOf = (number: number): number =>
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
  if (words.some((word) => LENGTH_UNIT.test(word))) return false;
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
  const isOnLand = (): boolean => shareOnLand(points, countries, 50) >= 0.8;
  const has = (pattern: RegExp): boolean =>
    headers.some((header) => pattern.test(plainName(header)));

  if (kind === 'size')
    return (
      axes.flat().some((n) => n < 0) ||
      decimals >= 4 ||
      (isClose && decimals >= 3) ||
      (isClose && decimals >= 2 && points.length > 2)
    );
  if (kind === 'grid' || has(OF_A_SURVEY) || has(OF_A_PICTURE))
    return (
      (isClose && decimals >= (kind === 'grid' ? 4 : 3)) ||
      (decimals >= 5 && !has(OF_A_PICTURE) && isOnLand())
    );
  return (isClose && decimals >= 2) || (decimals >= 4 && isOnLand());
}
