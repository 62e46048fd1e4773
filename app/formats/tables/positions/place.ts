import type { ImportOptions } from '../../../shared/exchange/options';
import { looksProjected } from '../../records/crs';
import { axisOf, findColumn, isPositionName, wordsOf, type Axis } from '../columns/names';
import { cellAt, type Row } from '../sheet';
import { parseColumns, parseCoordinate, parseSpot, type Spot } from './cells';

/** A column of latitudes or longitudes. */
export interface AxisColumn {
  readonly column: number;
  /** A column that holds its N and S, or E and W. */
  readonly hemisphere?: number;
  /** Its header says that it counts southwards or westwards. */
  readonly isNegative?: boolean;
}

/** The columns that hold a table's positions. */
export type Place = Record<Axis, AxisColumn> | { readonly position: number };

export const columnsOf = (place: Place): number[] =>
  'position' in place ? [place.position] : [place.lat.column, place.lon.column];

export function spotIn(row: Row, place: Place): Spot | null {
  if ('position' in place) return parseSpot(cellAt(row, place.position));
  return parseColumns(signedCell(row, place.lon), signedCell(row, place.lat));
}

function signedCell(row: Row, { column, hemisphere, isNegative }: AxisColumn): string {
  const cell = cellAt(row, column);
  const side = cellAt(row, hemisphere);
  if (side !== '') return /^[-−]/.test(cell) && /^[SW]/i.test(side) ? cell : `${cell} ${side}`;
  return isNegative && /^\d[^NSEW]*$/i.test(cell) ? `-${cell}` : cell;
}

const SIDES = { lat: /^(N|S|north|south)?$/i, lon: /^(E|W|east|west)?$/i };
const SIDE_HEADERS = { lat: /^(n ?s|north south)$|hemi/, lon: /^(e ?w|w ?e|east west)$|hemi/ };
const NEGATIVE = { lat: /\b(s|south)\b/, lon: /\b(w|west)\b/ };

function pairOf(lat: number, lon: number, headers: readonly string[], rows: readonly Row[]): Place {
  const holdsSides = (axis: Axis, column: number): boolean =>
    rows.some((row) => cellAt(row, column) !== '') &&
    rows.filter((row) => SIDES[axis].test(cellAt(row, column))).length >= rows.length * 0.9;
  const areBeside = holdsSides('lat', lat + 1) && holdsSides('lon', lon + 1);
  const describe = (axis: Axis, column: number): AxisColumn => {
    const named = headers.findIndex(
      (header, other) =>
        (SIDE_HEADERS[axis].test(wordsOf(header).join(' ')) || axisOf(header)?.axis === axis) &&
        holdsSides(axis, other),
    );
    const words = wordsOf(headers[column] ?? '');
    const isNegative =
      words.length <= 4 &&
      NEGATIVE[axis].test(words.slice(-1).join()) &&
      !words.some((word) => /^(n|north|e|east)$/.test(word));
    const beside = areBeside ? column + 1 : undefined;
    return { column, hemisphere: named >= 0 ? named : beside, isNegative };
  };
  return { lat: describe('lat', lat), lon: describe('lon', lon) };
}

interface Candidate {
  readonly place: Place;
  readonly rank: number;
}

const MAX_PAIRS = 50;

function namedPairs(headers: readonly string[], rows: readonly Row[]): Candidate[] {
  const named = headers.flatMap((header, column) => {
    const name = axisOf(header);
    return name ? [{ ...name, column }] : [];
  });
  const on = (axis: Axis): typeof named =>
    named.filter((name) => name.axis === axis).slice(0, MAX_PAIRS);
  const [lats, lons] = [on('lat'), on('lon')];
  const isOnlyPair = lats.length === 1 && lons.length === 1;
  return lats.flatMap((lat) => {
    const alike = lons.filter(({ isCertain }) => isCertain === lat.isCertain);
    const lon =
      alike.find(({ stem }) => stem === lat.stem) ??
      (isOnlyPair || (lat.isCertain && alike.length === 1) ? (alike[0] ?? lons[0]) : undefined);
    if (!lon) return [];
    const isGrid = /^[xy]$/i.test(headers[lat.column] ?? '');
    const rank = (lat.isCertain ? 6 : 0) + (lat.stem === '' ? 1 : 0) + (isGrid ? 1 : 0);
    return [{ place: pairOf(lat.column, lon.column, headers, rows), rank }];
  });
}

const PROBE_ROWS = 20;

/** Columns whose values show what they are, or whose header and values agree. */
function byValues(headers: readonly string[], rows: readonly Row[]): Candidate[] {
  const candidates: Candidate[] = [];
  const lettered: Partial<Record<Axis, number>> = {};
  headers.forEach((header, column) => {
    const cells = rows.map((row) => cellAt(row, column)).filter((cell) => cell !== '');
    const probe = cells.slice(0, PROBE_ROWS);
    const mostly = (test: (cell: string) => boolean): boolean =>
      probe.length > 0 && probe.filter(test).length * 2 >= probe.length;
    const isPosition = (cell: string): boolean => {
      const spot = /\d[.,°]|[({:]/.test(cell) ? parseSpot(cell) : null;
      return spot !== null && (spot.firstAxis !== undefined || isPositionName(header));
    };
    if (mostly(isPosition)) candidates.push({ place: { position: column }, rank: 4 });
    for (const axis of ['lat', 'lon'] as const)
      if (mostly((cell) => /°|\.\d{3}/.test(cell) && parseCoordinate(cell)?.axis === axis))
        lettered[axis] ??= column;
  });
  if (lettered.lat !== undefined && lettered.lon !== undefined)
    candidates.push({ place: pairOf(lettered.lat, lettered.lon, headers, rows), rank: 3 });
  return candidates;
}

/** Undefined if the user named no position column; null if not all that are needed are here. */
export function chosenPlace(
  headers: readonly string[],
  rows: readonly Row[],
  { columns = {} }: ImportOptions,
): Place | null | undefined {
  if (columns.position) {
    const position = findColumn(headers, columns.position);
    return position === undefined ? null : { position };
  }
  if (!columns.lat && !columns.lon) return undefined;
  const [lat, lon] = (['lat', 'lon'] as const).map((axis) => {
    const name = columns[axis];
    if (name !== undefined) return name === null ? undefined : findColumn(headers, name);
    const named = headers.findIndex((header) => axisOf(header)?.axis === axis);
    return named < 0 ? undefined : named;
  });
  if (lat === undefined || lon === undefined || lat === lon) return null;
  return pairOf(lat, lon, headers, rows);
}

/** The best columns for positions. Degrees come before a grid, unless the user names a CRS. */
export function detectPlace(
  headers: readonly string[],
  rows: readonly Row[],
  { columns = {}, crs }: ImportOptions,
  onlyByName = false,
): Place | undefined {
  const allowed = [
    ...namedPairs(headers, rows),
    ...(onlyByName ? [] : byValues(headers, rows)),
  ].filter(({ place }) =>
    'position' in place ? columns.position !== null : columns.lat !== null && columns.lon !== null,
  );
  const scored = allowed.map(({ place, rank }) => {
    const spots = rows.flatMap((row) => spotIn(row, place) ?? []);
    const onGrid = spots.filter(({ first, second }) => looksProjected(first, second));
    const suitsCrs = onGrid.length * 2 > spots.length === (crs !== undefined);
    const share = spots.length / Math.max(1, rows.length);
    const score = (share > 0 ? 100 : 0) + (share >= 0.5 ? 40 : 0) + rank + share / 2;
    // A length and a width are no degrees just because the real position is on a grid.
    return { place, score: score + (suitsCrs && (rank > 1 || crs) ? 20 : 0) };
  });
  return scored.sort((a, b) => b.score - a.score)[0]?.place;
}
