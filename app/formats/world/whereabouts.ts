import type { Whereabouts } from '../../shared/exchange/report';
import { distanceBetween } from '../../shared/notes/geography';
import { fromDegrees } from '../../shared/notes/position';
import { formatCount, plural } from '../../shared/notes/text';
import { swap, type LonLat } from '../records/centre';
import { loadCountries, type Countries } from './countries';
import { quantile, Sample, spaced } from './sample';

const LOOKED_UP = 60;
const NAMED = 3;
const NAMED_OUTLIERS = 5;
/** An outlier is this far from the middle, and this many times as far as three in four notes. */
const [OUTLIER_KILOMETRES, OUTLIER_FACTOR] = [100, 10];

const inWords = new Intl.ListFormat('en-GB');
const roughly = (kilometres: number): string =>
  `${formatCount(Number(kilometres.toPrecision(2)))} km`;
const withArticle = (country: string): string =>
  /^(United|Netherlands|Philippines|Bahamas)|(Is|Rep)\./.test(country) ? `the ${country}` : country;

export const kilometresBetween = (a: LonLat, b: LonLat): number =>
  distanceBetween(fromDegrees(a[1], a[0]), fromDegrees(b[1], b[0])) / 1000;

/** Such as "in Austria and Slovenia", or "at sea, about 570 km from Ghana". */
export function describePlaces(points: readonly LonLat[], countries: Countries): string {
  const found = spaced(points, LOOKED_UP).map((point) => countries.nearest(point));
  const atSea = found.filter(({ kilometres }) => kilometres > 0);
  const counts = new Map<string, number>();
  for (const { country, kilometres } of found)
    if (kilometres === 0) counts.set(country, (counts.get(country) ?? 0) + 1);
  const names = [...counts].sort((a, b) => b[1] - a[1]).map(([country]) => withArticle(country));
  const listed = names.length > NAMED + 1 ? [...names.slice(0, NAMED), 'other countries'] : names;
  const typical = atSea.toSorted((a, b) => a.kilometres - b.kilometres)[atSea.length >> 1];
  const land = listed.length > 0 && `in ${inWords.format(listed)}`;
  const sea =
    typical && `at sea, about ${roughly(typical.kilometres)} from ${withArticle(typical.country)}`;
  return [land, sea].filter(Boolean).join(', and ');
}

/** The share of the points that are on land, or within so many kilometres of it. */
export function shareOnLand(points: readonly LonLat[], countries: Countries, within = 0): number {
  const some = spaced(points, LOOKED_UP);
  return some.filter((point) => countries.nearest(point).kilometres <= within).length / some.length;
}

/** Half a degree square, and the first note in it. */
interface Square {
  readonly point: LonLat;
  readonly where: string;
  count: number;
}

/** Where a file's notes fall, in bounded memory. */
export class Spread {
  private readonly sample = new Sample<LonLat>(1000);
  private readonly squares = new Map<number, Square>();

  add(point: LonLat, where: string): void {
    this.sample.add(point);
    const key = Math.floor(point[1] * 2) * 1000 + Math.floor(point[0] * 2);
    const square = this.squares.get(key);
    if (square) square.count++;
    else this.squares.set(key, { point, where, count: 1 });
  }

  async describe(): Promise<Whereabouts | undefined> {
    const points = this.sample.items;
    if (points.length === 0) return undefined;
    const countries = await loadCountries();
    const some = spaced(points, LOOKED_UP);
    const remoteness = some.map((point) =>
      some.reduce((sum, other) => sum + kilometresBetween(point, other), 0),
    );
    const middle = some[remoteness.indexOf(Math.min(...remoteness))] ?? [0, 0];
    const away = (point: LonLat): number => kilometresBetween(middle, point);
    const reach = Math.max(OUTLIER_KILOMETRES, OUTLIER_FACTOR * quantile(points.map(away), 0.75));
    // Of two notes, neither is the odd one.
    const far =
      points.length < 3
        ? []
        : [...this.squares.values()].filter(({ point }) => away(point) > reach);
    const main = far.length > 0 ? points.filter((point) => away(point) <= reach) : points;
    return {
      places: `The ${points.length === 1 ? 'note lies' : 'notes lie'} ${describePlaces(main, countries)}.${swapHint(main, countries)}`,
      outliers: far.length > 0 ? describeOutliers(far, away, countries) : undefined,
    };
  }
}

/** They are out at sea, and would be on land with latitude and longitude swapped. */
export const wouldBeAshore = (points: readonly LonLat[], countries: Countries): boolean =>
  points.every(([lon]) => Math.abs(lon) <= 90) &&
  shareOnLand(points, countries, 100) <= 0.2 &&
  shareOnLand(points.map(swap), countries) >= 0.9;

const swapHint = (points: readonly LonLat[], countries: Countries): string =>
  wouldBeAshore(points, countries)
    ? ` With latitude and longitude swapped, that would be ${describePlaces(points.map(swap), countries)}.`
    : '';

function describeOutliers(
  far: readonly Square[],
  away: (point: LonLat) => number,
  countries: Countries,
): string {
  const total = far.reduce((sum, { count }) => sum + count, 0);
  const named = far
    .toSorted((a, b) => away(b.point) - away(a.point))
    .slice(0, NAMED_OUTLIERS)
    .map(({ point, where, count }) => {
      const others = count > 1 ? ` and ${formatCount(count - 1)} near it` : '';
      return `${where}${others}, ${roughly(away(point))} away ${describePlaces([point], countries)}`;
    });
  const more = far.length > NAMED_OUTLIERS ? '; and others' : '';
  return `${plural(total, 'note lies', 'notes lie')} far from the rest: ${named.join('; ')}${more}.`;
}
