import { columnsNamed, plainName, wordList, wordsOf } from '../columns/names';
import { cellAt, filledIn, type Row } from '../sheet';
import { axisOf } from './axis-names';
import { parsePart } from './cells';
import { parseZone } from './grid-references';
import type { AxisColumn, Place } from './place';
import { isQuadrant, sideOn, type Axis } from './sides';

/** A table's headers and some of its rows. */
export interface Excerpt {
  readonly headers: readonly string[];
  readonly rows: readonly Row[];
}

/** Empty cells are no evidence either way. */
function mostly(
  { rows }: Excerpt,
  column: number,
  test: (cell: string) => boolean,
  share = 0.9,
): boolean {
  const cells = filledIn(rows, column);
  return cells.length > 0 && cells.filter(test).length >= cells.length * share;
}

const findColumnWhere = (
  { headers }: Excerpt,
  test: (header: string, column: number) => boolean,
): number | undefined => [headers.findIndex(test)].find((column) => column >= 0);

const PARTS = {
  minutes: /^(m|mm|mins?|minut\p{L}*|мин\p{L}*|分)$/u,
  seconds: /^(s|ss|se[ckg]s?|se[ckg][ou]nd\p{L}*|сек\p{L}*|秒)$/u,
};
const isWhole = (cell: string): boolean => Number.isInteger(parsePart(cell));
const isSixtieths = (cell: string): boolean => parsePart(cell) >= 0 && parsePart(cell) < 60;

const namesPart = (header: string, part: keyof typeof PARTS): boolean =>
  (axisOf(header)?.others ?? wordsOf(header)).some((word) => PARTS[part].test(word)) ||
  header.includes(part === 'minutes' ? '′' : '″');

/**
 * The column of minutes that goes on from whole degrees, or of seconds from whole minutes. One that
 * is named so counts whatever some cells hold: those rows are then skipped, and not the column.
 */
function nextPart(
  table: Excerpt,
  axis: Axis,
  after: number,
  part: keyof typeof PARTS,
  mayBeUnnamed: boolean,
): number | undefined {
  const { headers, rows } = table;
  const before = headers[after] ?? '';
  // Other rows may have a fraction in place of the next part.
  const goesOn = (column: number): boolean => {
    const withNext = rows.filter((row) => cellAt(row, column) !== '');
    const numbers = filledIn(withNext, after).filter((cell) => !Number.isNaN(parsePart(cell)));
    return numbers.filter(isWhole).length * 2 > numbers.length;
  };
  if (namesPart(before, part) || namesPart(before, 'seconds')) return undefined;
  const stem = axisOf(before)?.stem.split(' ') ?? [];
  const hasMaximum = headers.some((header) => axisOf(header)?.others.includes('max'));
  return findColumnWhere(table, (header, column) => {
    const name = axisOf(header);
    const isOurs =
      name?.axis === axis &&
      stem.every((word) => PARTS.minutes.test(word) || name.stem.includes(word));
    const isNext = column === after + 1 && (name?.axis ?? axis) === axis;
    if (!(isOurs || isNext) || !goesOn(column)) return false;
    if (!namesPart(header, part))
      return isNext && mayBeUnnamed && mostly(table, column, isSixtieths);
    return !hasMaximum && filledIn(rows, column).some((cell) => /\d/.test(cell));
  });
}

/** Without its axis, and the number that tells it from a repeat. */
const labelOf = (header = ''): string =>
  axisOf(header)?.stem ?? plainName(header).replace(/\d+$/, '');

/** Degrees with their minutes and seconds, where these have columns of their own. */
export function withParts(
  table: Excerpt,
  lat: number,
  lon: number,
  areSurelyDegrees: boolean,
): Record<Axis, AxisColumn> {
  const find = (axis: Axis, column: number, mayBeUnnamed: boolean): AxisColumn => {
    const minutes = nextPart(table, axis, column, 'minutes', mayBeUnnamed);
    const seconds =
      minutes === undefined ? undefined : nextPart(table, axis, minutes, 'seconds', mayBeUnnamed);
    return { column, minutes, seconds };
  };
  const named = { lat: find('lat', lat, false), lon: find('lon', lon, false) };
  const [one, other] = [named.lat.minutes, named.lon.minutes].filter((at) => at !== undefined);
  // A `min` that follows only one axis, and does not name it, is a minimum or a time.
  if (one !== undefined && other === undefined && !axisOf(table.headers[one] ?? ''))
    return { lat: { column: lat }, lon: { column: lon } };
  if (!areSurelyDegrees || named.lat.minutes !== undefined || named.lon.minutes !== undefined)
    return named;
  // Under other headers, or none, only the same layout and labels on both axes tell.
  const [north, east] = [find('lat', lat, true), find('lon', lon, true)];
  if (north.minutes === undefined || east.minutes === undefined) return named;
  if (labelOf(table.headers[north.minutes]) !== labelOf(table.headers[east.minutes])) return named;
  const hasSeconds = north.seconds !== undefined && east.seconds !== undefined;
  const trim = (axis: AxisColumn): AxisColumn =>
    hasSeconds ? axis : { ...axis, seconds: undefined };
  return { lat: trim(north), lon: trim(east) };
}

const SIDE_HEADERS = { lat: /^(ns|sn|northsouth)$|hemi/, lon: /^(ew|we|eo|ow|eastwest)$|hemi/ };

export interface Hemispheres extends Partial<Record<Axis, number>> {
  /** One such column alone, away from its axis, may as well be a direction of travel. */
  readonly isDoubtful?: boolean;
}

export function hemispheresOf(table: Excerpt, axes: Record<Axis, AxisColumn>): Hemispheres {
  const holds = (axis: Axis, column: number, share?: number): boolean => {
    // Under any other header, SW is an aspect or a wind.
    const mayBeQuadrant = plainName(table.headers[column] ?? '').includes('hemi');
    const isSide = (cell: string): boolean =>
      sideOn(axis, cell) !== undefined && (mayBeQuadrant || !isQuadrant(cell));
    return mostly(table, column, isSide, share);
  };
  const find = (axis: Axis): Record<'own' | 'named' | 'beside', number | undefined> => {
    const { column, minutes = column, seconds = minutes } = axes[axis];
    const stem = axisOf(table.headers[column] ?? '')?.stem ?? '';
    const isFull = (other: number): boolean =>
      table.rows.filter((row) => cellAt(row, column) !== '' && cellAt(row, other) === '').length <=
      table.rows.length * 0.1;
    // Under a telling header, odd cells cost their own rows, and not the others their sign.
    const where = (test: (header: string) => boolean): number | undefined =>
      findColumnWhere(table, (header, other) => test(header) && holds(axis, other, 0.5));
    return {
      own: where(
        (header) =>
          axisOf(header)?.axis === axis && plainName(header).includes(stem.replaceAll(' ', '')),
      ),
      named: where((header) => SIDE_HEADERS[axis].test(plainName(header))),
      beside: [seconds + 1, column - 1].find((other) => holds(axis, other) && isFull(other)),
    };
  };
  const [lat, lon] = [find('lat'), find('lon')];
  const areBeside = lat.beside !== undefined && lon.beside !== undefined;
  const pick = ({ own, named, beside }: typeof lat): number | undefined =>
    own ?? (areBeside ? beside : named);
  const found = { lat: pick(lat), lon: pick(lon) };
  const lone = found.lat === undefined ? lon : found.lon === undefined ? lat : undefined;
  const isDoubtful =
    lone?.own === undefined && lone?.named !== undefined && lone.named !== lone.beside;
  return { ...found, isDoubtful };
}

const ZONE_HEADER =
  /^(utm|mga|mgrs|grid|gps)?(zone|zona|huso|fuso|fuseau|vyohyke|sone|gzd|зона)(utm|number|no|nr|num|designator)?$|^utm$/;
const LETTER_HEADER = /^(utm|lat|latitude|zone|utmzone)*(band|banda|letter|hemi\p{L}*|ns|nors)$/u;
const SQUARE_HEADER = /square|sq$|tile|prefix|letters|100km|quadrat|^grid$/;

export const zoneColumnOf = (table: Excerpt): number | undefined =>
  findColumnWhere(
    table,
    (header, column) =>
      ZONE_HEADER.test(plainName(header)) &&
      mostly(table, column, (cell) => parseZone(cell) !== undefined),
  );

/** A zone's number, and its letter where that has a column of its own. */
export function zoneColumnsFrom(table: Excerpt, zone: number): number[] {
  const letter = findColumnWhere(
    table,
    (header, column) =>
      (LETTER_HEADER.test(plainName(header)) || (column === zone + 1 && /utm|zon/i.test(header))) &&
      mostly(table, column, (cell) => parseZone(`1${cell}`) !== undefined && /\D/.test(cell)),
  );
  return letter !== undefined && mostly(table, zone, (cell) => /^\d+$/.test(cell))
    ? [zone, letter]
    : [zone];
}

/** Eastings and northings that count within a square of 100 km, which another column names. */
export function squareOf(table: Excerpt, axes: readonly number[]): Place['square'] {
  if (!axes.every((column) => mostly(table, column, (cell) => /^\d{1,5}$/.test(cell))))
    return undefined;
  const square = findColumnWhere(
    table,
    (header, column) =>
      (SQUARE_HEADER.test(plainName(header)) || column === Math.min(...axes) - 1) &&
      mostly(table, column, (cell) => /^(\d\d? ?[C-X] ?)?[A-Z]{2}$/.test(cell)),
  );
  if (square === undefined) return undefined;
  const zone = mostly(table, square, (cell) => cell.length === 2) ? zoneColumnOf(table) : undefined;
  const lengths = axes.flatMap((column) =>
    filledIn(table.rows, column).map(({ length }) => length),
  );
  return {
    columns: [...(zone === undefined ? [] : zoneColumnsFrom(table, zone)), square],
    digits: Math.min(5, Math.max(...lengths)),
  };
}

const CRS_NAMES = wordList('crs epsg srid srs epsg_code coordinate_system projection');
const DATUM_NAMES =
  wordList(`geodetic_datum geodeticDa horizontal_datum map_datum gps_datum coord_datum
  coordinate_datum dec_coord_datum_cd coord_datum_cd h_datum utm_datum datum`);

export const OLD_DATUM =
  /NAD.?(19)?27|ED.?(19)?50|OSGB.?(19)?36|AGD.?(66|84)|P?SAD.?(56|69)|NZGD.?49/i;
const OTHER_DATUM = /WGS.?(19)?84|NAD.?(19)?83|GCJ.?02|BD.?09/i;
const MAY_NAME_DATUM = /datum|referen|s[iy]st[eè]m|[sc]rs|坐标系|測地系|좌표계/;
const OF_OTHER_NUMBERS = /vert|alt|elev|verbatim|orig|source/;

/** Under a header that no list has, the cells must name a well-known datum. */
const namesDatums = ({ headers, rows }: Excerpt, column: number): boolean =>
  MAY_NAME_DATUM.test(plainName(headers[column] ?? '')) &&
  !OF_OTHER_NUMBERS.test(plainName(headers[column] ?? '')) &&
  filledIn(rows, column).some((cell) => OLD_DATUM.test(cell) || OTHER_DATUM.test(cell));

/** In German, `Datum` is a date. */
export function datumColumnOf(table: Excerpt, prefersCrs: boolean): number | undefined {
  const horizontal = table.headers.flatMap((header, column) =>
    /hor.*datum|coord.*datum|datum.*(name|code)$/.test(plainName(header)) &&
    !/vert|alt|elev/.test(plainName(header))
      ? column
      : [],
  );
  const datums = [...columnsNamed(table.headers, DATUM_NAMES), ...horizontal].filter(
    (column) =>
      plainName(table.headers[column] ?? '') !== 'datum' ||
      mostly(
        table,
        column,
        (cell) => /^\p{L}{2}\D*(\d+\D*)?$|^4\d{3}$/u.test(cell) || /^(EPSG|WGS|NAD)/i.test(cell),
      ),
  );
  const systems = columnsNamed(table.headers, CRS_NAMES);
  return (
    (prefersCrs ? [...systems, ...datums] : [...datums, ...systems])[0] ??
    findColumnWhere(table, (_, column) => namesDatums(table, column))
  );
}
