import type { LonLat } from '../centre';
import { contains, type Area } from './area';
import { shifts, type Shift } from './catalogue';
import { keyOf, nearWgs84 } from './names';

/** A sentence on how exactly these places were moved to WGS 84, or nothing if to about two metres. */
export type Caveat = (places: readonly LonLat[]) => string;

interface Route {
  readonly areas: readonly Area[];
  /** Infinite if it is not stated. */
  readonly metres: number;
  readonly needsGrid: boolean;
}

const WGS84 = keyOf('World Geodetic System 1984');
const EXACT_METRES = 2;
/** The database's way to say that a shift is no better than none. */
const USELESS_METRES = 999;
const FAR_OFF = 'may be off by some hundred metres';

let links: Map<string, (Shift & { readonly other: string })[]> | undefined;

async function linksByDatum(): Promise<NonNullable<typeof links>> {
  const all = await shifts();
  if (links) return links;
  links = new Map();
  for (const shift of all) {
    const [source, target] = [keyOf(shift.source), keyOf(shift.target)];
    for (const [own, other] of [
      [source, target],
      [target, source],
    ] as const) {
      if (!links.has(own)) links.set(own, []);
      links.get(own)?.push({ ...shift, other });
    }
  }
  return links;
}

/** As PROJ goes: straight to WGS 84, and by way of one other datum only if it cannot. */
async function routesFrom(datum: string): Promise<Route[]> {
  const all = await linksByDatum();
  const routeOf = (...steps: Shift[]): Route => ({
    areas: steps,
    metres: steps.reduce((sum, { metres }) => sum + (metres ?? Infinity), 0),
    needsGrid: steps.some(({ needsGrid }) => needsGrid),
  });
  const direct = (from: string): Shift[] =>
    all.get(from)?.filter(({ other }) => other === WGS84) ?? [];
  const routes = direct(datum).map((step) => routeOf(step));
  if (routes.some(({ needsGrid }) => !needsGrid)) return routes;
  const indirect = (all.get(datum) ?? []).flatMap((first) =>
    direct(first.other).map((second) => routeOf(first, second)),
  );
  return [...routes, ...indirect];
}

function describeRoutes(routes: readonly Route[], places: readonly LonLat[]): string {
  const bestAt = (place: LonLat, needsGrid: boolean): number[] => {
    const here = routes.filter(
      (route) =>
        route.needsGrid === needsGrid &&
        route.metres !== USELESS_METRES &&
        route.areas.every((area) => contains(area, place)),
    );
    return here.length > 0 ? [Math.min(...here.map(({ metres }) => metres))] : [];
  };
  const known = places.flatMap((place) => bestAt(place, false));
  const hasBetterGrid = places.some(
    (place) => (bestAt(place, true)[0] ?? Infinity) < (bestAt(place, false)[0] ?? Infinity),
  );
  if (known.length === 0)
    return hasBetterGrid
      ? `The shift from its datum needs a correction grid that Cairn does not have, so they ${FAR_OFF}.`
      : `No shift from its datum is known to hold there, so they ${FAR_OFF}.`;
  const worst = known.reduce((a, b) => Math.max(a, b));
  const hasGaps = known.length < places.length;
  if (worst <= EXACT_METRES && !hasBetterGrid && !hasGaps) return '';
  const metres = Math.max(EXACT_METRES, Math.ceil(worst));
  return [
    'The shift from its datum is approximate, ',
    Number.isFinite(worst) ? `to about ${metres} metres` : 'and of no stated accuracy',
    hasBetterGrid ? ', as Cairn does not have its correction grid' : '',
    hasGaps ? `; in places none is known, and there they ${FAR_OFF}` : '',
    '.',
  ].join('');
}

/** Takes the system as WKT 2. */
export async function caveatFor(wkt: string): Promise<Caveat> {
  const grid = /PARAMETERFILE\["[^"]*","(?!@?null")([^"]*)"/.exec(wkt)?.[1];
  if (grid)
    return () => `Cairn does not have the correction grid that it names, so they ${FAR_OFF}.`;
  const datum = /(?:DATUM|ENSEMBLE)\["([^"]*)"/.exec(wkt)?.[1] ?? '';
  if (nearWgs84(datum) !== undefined) return () => '';
  if (wkt.startsWith('BOUNDCRS'))
    return /"[XYZ]-axis translation",-?[0.]*[1-9]/.test(wkt)
      ? () => 'The shift from its datum is the one that it states, which is approximate.'
      : () =>
          'It states that its datum needs no shift; if that is wrong, they are off by up to some hundred metres.';
  const routes = await routesFrom(keyOf(datum));
  if (routes.length === 0) return () => `No shift from its datum is known, so they ${FAR_OFF}.`;
  return (places) =>
    places.length > 0
      ? describeRoutes(routes, places)
      : 'The shift from its datum is approximate, and made only within that datum’s own area.';
}
