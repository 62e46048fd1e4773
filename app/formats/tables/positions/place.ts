import type { ImportOptions } from '../../../shared/exchange/options';
import { cellAt, type Row } from '../sheet';
import type { NameKind } from './axis-names';
import { joinParts, parseColumns, parseCoordinate, parseSpot, type Spot } from './cells';
import { isOnZone, parseGridReference, parseZone } from './grid-references';
import { inDegrees } from './notations';
import { inEnglish, letterOf, sideOf, sideOn, type Axis, type Side } from './sides';

/** A column of latitudes or longitudes, and those that complete it. */
export interface AxisColumn {
  readonly column: number;
  readonly minutes?: number;
  readonly seconds?: number;
  /** A column that holds its N and S, or E and W. */
  readonly hemisphere?: number;
  /** The way that its header says it counts. */
  readonly side?: Side;
}

/** One way to take a position from each row of a table. */
export interface Place extends Pick<ImportOptions, 'notation' | 'letterO' | 'hemisphere'> {
  readonly columns: Record<Axis, AxisColumn> | { readonly position: number };
  /** What the headers call the columns. Absent where only the values, or the user, point to them. */
  readonly kind?: NameKind;
  /** Of a cell's two numbers, unless letters say which is which. */
  readonly firstAxis?: Axis;
  /** The same, for cells whose own notation, such as WKT, gives no order. */
  readonly usualAxis?: Axis;
  /** The columns that spell a UTM zone together, or the zone that the headers name. */
  readonly zone?: readonly number[] | string;
  /** For rows that leave those columns empty. */
  readonly usualZone?: string;
  /** The columns that come before the digits of a grid reference, and how many digits each axis has. */
  readonly square?: { readonly columns: readonly number[]; readonly digits: number };
  /** A column that names each row's datum or coordinate system. */
  readonly datum?: number;
  /** The one that the headers name. */
  readonly crs?: string;
  /** What the numbers are multiplied by, before their notation is applied. */
  readonly scale?: number;
  /** Longitudes run from 0 to 360. */
  readonly wraps?: boolean;
  /** In a sheet that Cairn exported, where no other column has a say and 0, 0 is a place. */
  readonly isOwn?: boolean;
}

/** The one column of the position, or its latitude and its longitude. */
export const columnsOf = ({ columns }: Place): number[] =>
  'position' in columns ? [columns.position] : [columns.lat.column, columns.lon.column];

export const isBlank = (row: Row, place: Place): boolean =>
  columnsOf(place).every((column) => cellAt(row, column) === '');

export const axesOf = ({ columns }: Place): AxisColumn[] =>
  'position' in columns ? [] : [columns.lat, columns.lon];

/** The columns that the position uses up. Zones and datums say more, and so stay as tags. */
export const usedColumnsOf = (place: Place): number[] => [
  ...columnsOf(place),
  ...axesOf(place)
    .flatMap(({ minutes, seconds, hemisphere }) => [minutes, seconds, hemisphere])
    .filter((column) => column !== undefined),
];

export function withNoCompanions(place: Place): Place {
  const [first = 0, lon] = columnsOf(place);
  if (lon === undefined) return place;
  return {
    columns: { lat: { column: first }, lon: { column: lon } },
    kind: 'degrees',
    isOwn: true,
  };
}

export const joined = (row: Row, columns: readonly number[]): string =>
  columns.map((column) => cellAt(row, column)).join('');

function angleIn(row: Row, name: Axis, axis: AxisColumn, { letterO }: Place): string {
  const written = cellAt(row, axis.column);
  const cell =
    axis.minutes === undefined || written === ''
      ? inEnglish(written, letterO)
      : joinParts([written, cellAt(row, axis.minutes), cellAt(row, axis.seconds)], letterO);
  const stated = cellAt(row, axis.hemisphere);
  const side = stated === '' ? axis.side : (sideOn(name, stated) ?? sideOf(stated));
  if (!side) return stated === '' ? cell : '';
  const letter = letterOf(side, letterO);
  const isNegative = letter === 'S' || letter === 'W';
  const angle = parseCoordinate(cell);
  // The cell's own letter or minus outranks a header, and need not be said twice.
  if (!angle || (stated === '' && (angle.axis ?? !isNegative)) || (angle.degrees < 0 && isNegative))
    return cell;
  if (stated === '') return (-angle.degrees).toFixed(9);
  if (angle.axis) return angle.degrees < 0 === isNegative ? cell : '';
  return `${angle.degrees.toFixed(9)} ${letter}`;
}

const NO_DATA = /^-?9{3,}(\.9*)?$/;

/** What programs write where they have no position. */
const isMissing = ({ first, second, shape }: Spot): boolean =>
  (first === second && !shape && [0, -1, 88, -88, 99, -99].includes(first)) ||
  (first === -180 && second === -90) ||
  [first, second].some(
    (n) => Math.abs(n) > 1e15 || (Math.abs(n) >= 999 && NO_DATA.test(String(n))),
  );

/** As the row has it, with no notation, order or coordinate system applied. */
export function writtenIn(row: Row, place: Place): Spot | null {
  const { columns, square, letterO } = place;
  if ('position' in columns) return parseSpot(cellAt(row, columns.position), letterO);
  if (!square)
    return parseColumns(
      angleIn(row, 'lon', columns.lon, place),
      angleIn(row, 'lat', columns.lat, place),
    );
  const [east = '', north = ''] = [columns.lon, columns.lat].map(({ column }) =>
    cellAt(row, column),
  );
  const digits = [east, north].map((part) => part && part.padStart(square.digits, '0'));
  return parseGridReference([joined(row, square.columns), ...digits].join(' '));
}

export function spotIn(row: Row, place: Place): Spot | null {
  let spot = writtenIn(row, place);
  if (!spot || (!place.isOwn && isMissing(spot))) return null;
  const { notation, scale = 1, zone } = place;
  // Rounded, since 46.3 times 10,000 falls just short of 30 minutes.
  const unpacked = (number: number): number =>
    inDegrees(Number((number * scale).toFixed(9)), notation);
  if (notation ?? place.scale)
    spot = { ...spot, first: unpacked(spot.first), second: unpacked(spot.second) };
  if (zone === undefined || spot.zone) return spot;
  const written = typeof zone === 'string' ? zone : joined(row, zone);
  const stated = parseZone(written || (place.usualZone ?? ''));
  const [x, y] = eastingFirst(spot, place, [spot.first, spot.second]);
  return stated && isOnZone(stated, x, y) ? { ...spot, zone: stated } : null;
}

export function eastingFirst(
  spot: Spot,
  { firstAxis, usualAxis }: Place,
  [first, second]: readonly [number, number],
): [number, number] {
  const axis = spot.isLettered ? spot.firstAxis : (firstAxis ?? spot.firstAxis ?? usualAxis);
  return axis === 'lat' ? [second, first] : [first, second];
}
