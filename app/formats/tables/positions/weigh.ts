import { fitsGlobe, swap, type LonLat } from '../../records/centre';
import { looksProjected } from '../../records/crs';
import { FormatError } from '../../error';
import type { Countries } from '../../world/countries';
import { shareOnLand, wouldBeAshore } from '../../world/whereabouts';
import type { Row } from '../sheet';
import { axisOf, isAutomatic } from './axis-names';
import { Locator, type Found } from './locator';
import {
  aboutCrs,
  FIT_TO_INFER,
  NOT_LIKE_DEGREES,
  NOT_ON_THE_GRID,
  objectionTo,
} from './objections';
import { spotIn, type Place } from './place';
import {
  headersOf,
  UNNAMED_GRID,
  type Context,
  type Doubt,
  type Reading,
} from './readings/reading';

/** A reading is taken only if it is ahead by this much of each that puts the notes elsewhere. */
export const CLEAR_LEAD = 1;

const OPEN_SEA_KILOMETRES = 300;

/** All that counts for and against a reading. */
const WEIGHTS = {
  /** Headers or values that can be nothing but a position. */
  sureName: 4,
  /** Such a header that is not the position of something in particular, as `end_lat` is. */
  plainName: 1.2,
  /** A column of geometries. */
  geometry: 0.6,
  /** Two bare numbers in a column such as `location`. */
  vagueName: 3,
  /** X and Y, an easting and a northing, or words that also mean a width and a length. */
  unsureName: 1,
  automatic: -2,
  /** Times the share of the positions that are on the globe, and in their system's area. */
  fit: 4,
  /** In place of that, for numbers that cannot be tried until their grid is named. */
  unnamedGrid: 2.9,
  /** It places under half as many rows as another does. */
  sparse: -1.5,
  onlyShapes: -2,
  notLikeDegrees: -3,
  /** The numbers are on a grid, and the user has named one. */
  suitsNamedGrid: 6,
  /** A UTM hemisphere that would put everything far from land. */
  farOutAtSea: -1.5,
  /** Some countries count X northwards. This is enough to ask, where that brings the points ashore. */
  swappedOntoLand: 1.5,
};

export interface Weighed {
  readonly reading: Reading;
  readonly score: number;
  /** The rows that it reads, whether or not they can be placed. */
  readonly found: readonly Found[];
  readonly points: ReadonlyMap<Row, LonLat>;
  /** A row to quote. */
  readonly example: Row;
  /** Why it cannot be taken without asking. */
  readonly objection?: Doubt;
}

function weightOfNames(place: Place, names: readonly string[], found: readonly Found[]): number {
  const automatic = names.some(isAutomatic) ? WEIGHTS.automatic : 0;
  const isStated = found.some(
    ({ spot }) => (place.kind ? spot.isLettered : spot.firstAxis) ?? spot.zone,
  );
  if ('position' in place.columns) {
    const isGeometry = found.some(({ spot }) => spot.isGeometry);
    return (
      automatic +
      (isStated ? WEIGHTS.sureName : WEIGHTS.vagueName) +
      (isGeometry ? WEIGHTS.geometry : 0)
    );
  }
  const isPlain = names.every((name) => axisOf(name)?.stem === '');
  if (place.kind === 'degrees')
    return automatic + WEIGHTS.sureName + (isPlain ? WEIGHTS.plainName : 0);
  return (
    automatic +
    (isStated ? WEIGHTS.sureName : WEIGHTS.unsureName + (isPlain ? WEIGHTS.plainName : 0))
  );
}

async function weigh(
  reading: Reading,
  context: Context,
  countries: Countries,
): Promise<Weighed | undefined> {
  const { place } = reading;
  const { rows, options } = context;
  const found = rows.flatMap((row) => {
    const spot = spotIn(row, place);
    return spot ? { row, spot } : [];
  });
  if (!found[0]) return undefined;
  const names = headersOf(place, context);
  let score = reading.lead + weightOfNames(place, names, found);
  if (!options.shapes && found.every(({ spot }) => spot.shape)) score += WEIGHTS.onlyShapes;
  const unplaced = {
    reading,
    score: score + WEIGHTS.unnamedGrid,
    found,
    points: new Map(),
    example: found[0].row,
  };

  const located = await new Locator(place, options.crs).locate(found).catch((error: unknown) => {
    // A name that Cairn does not know matters only if these are the columns to take.
    if (error instanceof FormatError && error.question.need === 'crs') return error;
    throw error;
  });
  if (located instanceof FormatError)
    return { ...unplaced, objection: aboutCrs(() => located.message) };
  const mostly = (count: number): boolean => count * 2 >= found.length;
  const isProjected = mostly(located.filter(({ system }) => system?.isProjected).length);
  const isLarge = mostly(
    found.filter(({ spot }) => looksProjected(spot.first, spot.second)).length,
  );
  if (isLarge && !isProjected)
    return place.notation ? undefined : { ...unplaced, objection: UNNAMED_GRID };

  const points = new Map<Row, LonLat>();
  let covered = 0;
  located.forEach(({ point, system }, index) => {
    if (!fitsGlobe(point) || !found[index]) return;
    points.set(found[index].row, point);
    if (system?.covers(point) ?? true) covered++;
  });
  const fit = covered / found.length;
  if (reading.isInferred && place.notation && fit < FIT_TO_INFER) return undefined;
  const objection = objectionTo({ reading, found, isProjected, fit }, context, countries);
  if (objection === NOT_ON_THE_GRID) points.clear();
  score += WEIGHTS.fit * fit;
  if (objection === NOT_LIKE_DEGREES) score += WEIGHTS.notLikeDegrees;
  if (isLarge && options.crs) score += WEIGHTS.suitsNamedGrid;
  if (
    reading.answer.hemisphere &&
    shareOnLand([...points.values()], countries, OPEN_SEA_KILOMETRES) === 0
  )
    score += WEIGHTS.farOutAtSea;
  if (
    reading.isSwapped &&
    place.kind === 'xy' &&
    !isLarge &&
    wouldBeAshore([...points.values()].map(swap), countries)
  )
    score += WEIGHTS.swappedOntoLand;
  const [example = found[0].row] = points.keys();
  return { reading, score, found, points, example, objection };
}

/** Those that read any row at all, in the order given. */
export async function weighAll(
  readings: readonly Reading[],
  context: Context,
  countries: Countries,
): Promise<Weighed[]> {
  const all: Weighed[] = [];
  for (const reading of readings)
    all.push(...[(await weigh(reading, context, countries)) ?? []].flat());
  const most = Math.max(...all.map(({ found, objection }) => (objection ? 0 : found.length)));
  return all.map((one) =>
    one.found.length * 2 < most ? { ...one, score: one.score + WEIGHTS.sparse } : one,
  );
}
