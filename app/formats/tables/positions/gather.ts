import type { ImportOptions } from '../../../shared/exchange/options';
import { findColumn } from '../columns/names';
import { filledIn } from '../sheet';
import { axisOf, isPositionName, type AxisName } from './axis-names';
import { parseCoordinate, parseSpot } from './cells';
import { squareOf, withParts, type Excerpt } from './companions';
import { columnsOf, usedColumnsOf, type Place } from './place';
import { inEnglish, type Axis } from './sides';

const MAX_COLUMNS_PER_AXIS = 50;
const MAX_PLACES = 24;
const PROBE_ROWS = 20;

type NamedColumn = AxisName & { readonly column: number };

export function pairOf(table: Excerpt, lat: number, lon: number): Place {
  const names = [lat, lon].map((column) => axisOf(table.headers[column] ?? ''));
  const kind =
    names.find((name) => name?.kind !== 'degrees')?.kind ??
    (names.every(Boolean) ? 'degrees' : undefined);
  const square = kind === 'degrees' ? undefined : squareOf(table, [lat, lon]);
  return { columns: withParts(table, lat, lon, kind !== 'xy' && kind !== 'grid'), kind, square };
}

/** As R and pandas add to a table, under `X` or no header at all. */
function numbersRows({ rows }: Excerpt, column: number): boolean {
  const cells = filledIn(rows, column);
  return (
    cells.length > 1 &&
    Number(cells[0]) <= 1 &&
    cells.every((cell, at) => Number(cell) === Number(cells[0]) + at)
  );
}

/** Columns pair up when they are the same kind of name for the same thing, or are all that is left. */
function namedPairs(table: Excerpt): Place[] {
  const named = table.headers.flatMap((header, column): NamedColumn[] => {
    const name = axisOf(header);
    return name && (name.kind === 'degrees' || !numbersRows(table, column))
      ? [{ ...name, column }]
      : [];
  });
  const on = (axis: Axis): NamedColumn[] =>
    named.filter((name) => name.axis === axis).slice(0, MAX_COLUMNS_PER_AXIS);
  const [lats, lons] = [on('lat'), on('lon')];
  const pairs = lats.flatMap((lat) =>
    lons
      .filter(({ kind, stem }) => kind === lat.kind && stem === lat.stem)
      .map((lon) => [lat, lon] as const),
  );
  const isNumeric = ({ column }: NamedColumn): boolean =>
    filledIn(table.rows, column)
      .slice(0, PROBE_ROWS)
      .some((cell) => /^\W*[NSEW]?\W*\d/.test(cell));
  const left = (names: NamedColumn[]): NamedColumn[] =>
    names.filter(
      (name) =>
        !pairs.some((pair) => pair.includes(name)) && (names.length === 1 || isNumeric(name)),
    );
  const [lastLats, lastLons] = [left(lats), left(lons)];
  for (const lat of lastLats) {
    const alike = (others: NamedColumn[]): NamedColumn[] =>
      others.filter(({ kind }) => kind === lat.kind);
    const partners = lats.length === 1 && lons.length === 1 ? lons : alike(lastLons);
    // Among several, only sure names are worth a question.
    if (lat.kind === 'degrees' || (partners.length === 1 && alike(lastLats).length === 1))
      pairs.push(...partners.map((lon) => [lat, lon] as const));
  }
  const places = pairs
    .slice(0, MAX_PLACES)
    .map(([lat, lon]) => pairOf(table, lat.column, lon.column));
  const parts = new Set(places.flatMap((place) => usedColumnsOf(place).slice(2)));
  return places.filter((place) => !columnsOf(place).some((column) => parts.has(column)));
}

/** Columns whose values show what they are, or whose header and values agree. */
function byValues(table: Excerpt): Place[] {
  const places: Place[] = [];
  const lettered: Partial<Record<Axis, number>> = {};
  table.headers.forEach((header, column) => {
    const probe = filledIn(table.rows, column).slice(0, PROBE_ROWS);
    const mostly = (test: (cell: string) => boolean): boolean =>
      probe.length > 0 && probe.filter(test).length * 2 >= probe.length;
    const isPosition = (cell: string): boolean => {
      const mayBeOne = /\d[.,°]|[({:]|\d{3}/.test(cell) || /grid ?ref/i.test(header);
      const spot = mayBeOne ? parseSpot(cell) : null;
      // A short reference without spaces could be any code, such as a serial number.
      const isPlain = spot?.reference
        ? /\d{4} \d{4}|^\d\d[A-Z]{3}\d{10}$/.test(cell)
        : spot?.firstAxis !== undefined && /\d[.,°]|[({:]|\d{4}/.test(cell);
      return (
        spot !== null &&
        (isPlain ||
          (isPositionName(header) &&
            (spot.reference !== undefined || /\d[.,°]|[({:]|\d{5}/.test(cell))))
      );
    };
    if (mostly(isPosition)) places.push({ columns: { position: column } });
    for (const axis of ['lat', 'lon'] as const)
      if (
        mostly(
          (cell) =>
            /°|\.\d{3}/.test(cell) && parseCoordinate(inEnglish(cell, 'east'))?.axis === axis,
        )
      )
        lettered[axis] ??= column;
  });
  if (lettered.lat !== undefined && lettered.lon !== undefined)
    places.push(pairOf(table, lettered.lat, lettered.lon));
  return places.slice(0, MAX_PLACES);
}

/** Undefined if the user named no column for the position; empty if one that is needed is not here. */
function chosenPlaces(table: Excerpt, { columns = {} }: ImportOptions): Place[] | undefined {
  const { headers } = table;
  if (columns.position) {
    const position = findColumn(headers, columns.position);
    return position === undefined ? [] : [{ columns: { position } }];
  }
  if (!columns.lat && !columns.lon) return undefined;
  const [lat, lon] = (['lat', 'lon'] as const).map((axis) => {
    const name = columns[axis];
    if (name !== undefined) return name === null ? undefined : findColumn(headers, name);
    const other = axisOf(columns[axis === 'lat' ? 'lon' : 'lat'] ?? '');
    const named = headers.flatMap((header, column) =>
      axisOf(header)?.axis === axis ? column : [],
    );
    return named.find((column) => axisOf(headers[column] ?? '')?.stem === other?.stem) ?? named[0];
  });
  return lat === undefined || lon === undefined || lat === lon ? [] : [pairOf(table, lat, lon)];
}

/** All the columns that could hold the positions, with those under sure names first. */
export function gatherPlaces(table: Excerpt, options: ImportOptions, onlyByName = false): Place[] {
  const chosen = chosenPlaces(table, options);
  if (chosen) return chosen;
  const { columns = {} } = options;
  const named = namedPairs(table);
  const all = [
    ...named.filter(({ kind }) => kind === 'degrees'),
    ...(onlyByName ? [] : byValues(table)),
    ...named.filter(({ kind }) => kind !== 'degrees'),
  ];
  return all.filter((place, index) => {
    const isAllowed =
      'position' in place.columns
        ? columns.position !== null
        : columns.lat !== null && columns.lon !== null;
    return (
      isAllowed &&
      all.findIndex((other) => String(columnsOf(other)) === String(columnsOf(place))) === index
    );
  });
}
