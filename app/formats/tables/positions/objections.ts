import { fitsGlobe, type LonLat } from '../../records/centre';
import { quote } from '../../records/draft';
import type { Countries } from '../../world/countries';
import { passesForDegrees } from './degrees-or-not';
import type { Found } from './locator';
import { axesOf } from './place';
import { headersOf, type Context, type Doubt, type Reading } from './readings/reading';

/** What came of placing some rows by a reading. */
export interface Trial {
  readonly reading: Reading;
  readonly found: readonly Found[];
  readonly isProjected: boolean;
  /** The share of the positions that are on the globe, and in their system's area. */
  readonly fit: number;
}

/** Where nothing but the values speaks for a reading, nearly all must fit. */
export const FIT_TO_INFER = 0.95;

export const aboutCrs = (cause: Doubt['cause']): Doubt => ({ need: 'crs', cause });

export const NOT_LIKE_DEGREES = aboutCrs(
  (example) =>
    `Numbers like ${example} do not look like degrees: they may be on a site’s own grid, in a picture, or sizes. Name their coordinate system (CRS), which is EPSG:4326 if they are degrees, or choose other columns.`,
);
export const NOT_ON_THE_GRID = aboutCrs(
  (example) =>
    `The coordinate system is a grid, but ${example} looks like degrees. Correct or remove its name.`,
);

/** Why a reading cannot be taken without asking. Columns that the user chose are trusted further. */
export function objectionTo(
  trial: Trial,
  context: Context,
  countries: Countries,
): Doubt | undefined {
  const { reading, found, isProjected, fit } = trial;
  const { place } = reading;
  const { crs, columns = {} } = context.options;
  const isChosen = Boolean(columns.position ?? (columns.lat && columns.lon));
  const points = found.map(({ spot }): LonLat => [spot.first, spot.second]);
  if (isProjected) {
    // A definition of the user's own may be a site's grid, with small numbers.
    if (points.every(fitsGlobe) && !/^\+|\[/.test(crs ?? '')) return NOT_ON_THE_GRID;
    const name = crs ?? place.crs;
    if (fit < 0.5 && !isChosen)
      return aboutCrs(
        (example) =>
          `Positions like ${example} fall outside the area of ${name ? quote(name) : 'their coordinate system'}. Check that it is the right one.`,
      );
  } else if (!isChosen && !crs && !('position' in place.columns)) {
    const isStated =
      place.notation !== undefined ||
      found.some(({ spot }) => spot.isLettered) ||
      axesOf(place).some(({ minutes }) => minutes !== undefined);
    const pair = {
      kind: place.kind,
      names: headersOf(place, context),
      headers: context.headers,
      points,
    };
    if (!isStated && !passesForDegrees(pair, countries)) return NOT_LIKE_DEGREES;
  }
  return (
    reading.objection ?? (reading.isInferred && fit < FIT_TO_INFER ? reading.doubt : undefined)
  );
}
