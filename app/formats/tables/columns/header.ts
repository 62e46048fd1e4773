import type { ImportOptions, PointFormat } from '../../../shared/exchange/options';
import { isPositionName } from '../positions/axis-names';
import { parseCoordinate, parseSpot } from '../positions/cells';
import { gatherPlaces } from '../positions/gather';
import { withNoCompanions, writtenIn, type Place } from '../positions/place';
import { headersOfFormat } from '../positions/unnamed';
import { cellAt, isFilled, type Row } from '../sheet';
import { isOwnSheet, ownPlaceOptions } from './own';

/** Where a sheet's table starts, and where its positions may be. */
export interface Table {
  /** Each is filled and unique. */
  readonly headers: readonly string[];
  /** Absent if the first row is data. */
  readonly headerRow?: Row;
  /** How many rows stand above the header. */
  readonly titleRows: number;
  /** The first rows below the header. */
  readonly sample: readonly Row[];
  /** The columns that could hold its positions. */
  readonly places: readonly Place[];
  /** Cairn exported it. */
  readonly isOwn: boolean;
}

const MAX_TITLE_ROWS = 100;

export const unnamedColumn = (column: number): string => `column ${column + 1}`;

const filledCount = ({ cells }: Row): number => cells.filter(isFilled).length;

function tableAt(rows: readonly Row[], index: number): Table {
  const [headerRow, above] = [rows[index], rows[index - 1]];
  // A header that is merged over two rows has its text in the upper one.
  const upper = above && above.line + 1 === headerRow?.line && filledCount(above) > 1;
  const width = headerRow?.cells.length ?? Math.max(0, ...rows.map(({ cells }) => cells.length));
  const isOwn = isOwnSheet(headerRow?.cells ?? []);
  const used = new Map<string, number>();
  const headers = Array.from({ length: width }, (_, column) => {
    const cell = headerRow?.cells[column] ?? '';
    const name = isOwn && cell.startsWith('tag:') ? cell : cell.trim();
    const stem = name || (upper ? cellAt(above, column) : '') || unnamedColumn(column);
    let header = stem;
    while (used.has(header)) {
      const repeat = (used.get(stem) ?? 1) + 1;
      used.set(stem, repeat);
      header = `${stem} (${repeat})`;
    }
    used.set(header, 1);
    return header;
  });
  return {
    headers,
    headerRow,
    titleRows: Math.max(0, index),
    sample: rows.slice(index + 1),
    places: [],
    isOwn,
  };
}

function looksLikeData({ cells }: Row): boolean {
  const exact = cells.map((cell) => cell.trim()).filter((cell) => /\d[.,°]|\d{5}|\(/.test(cell));
  return exact.filter(parseCoordinate).length > 1 || exact.some((cell) => parseSpot(cell));
}

/** The fullest row above the data; -1 if there is none. */
function guessHeader(rows: readonly Row[]): number {
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const fullest = Math.max(...top.map(filledCount));
  const firstData = top.findIndex((row) => filledCount(row) * 3 > fullest && looksLikeData(row));
  const weights = (firstData < 0 ? top : top.slice(0, firstData)).map(
    (row) => filledCount(row) + (row.cells.some(isPositionName) ? 0.5 : 0),
  );
  return weights.indexOf(Math.max(...weights));
}

/** Whether some row can be read in one of the table's places. */
export const hasPositions = ({ places, sample }: Table): boolean =>
  places.some((place) => sample.some((row) => writtenIn(row, place)));

export function findTable(rows: readonly Row[], given: ImportOptions): Table {
  const withPlaces = (table: Table, onlyByName = false): Table => {
    const options = table.isOwn ? ownPlaceOptions(given) : given;
    const excerpt = { headers: table.headers, rows: table.sample };
    const places = gatherPlaces(excerpt, options, onlyByName);
    // In Cairn's own sheets every other column is a tag, whatever it is called.
    return { ...table, places: table.isOwn ? places.map(withNoCompanions) : places };
  };
  if (given.pointFormat) return withPlaces(pointList(rows, given.pointFormat));
  let unproven: Table | undefined;
  for (let index = 0; index < Math.min(rows.length, MAX_TITLE_ROWS); index++) {
    const table = tableAt(rows, index);
    if (withPlaces(table, true).places.length === 0) continue;
    const found = withPlaces(table);
    if (found.isOwn || hasPositions(found)) return found;
    unproven ??= found;
  }
  const guessed = withPlaces(tableAt(rows, guessHeader(rows)));
  return guessed.places.length > 0 ? guessed : (unproven ?? guessed);
}

function pointList(rows: readonly Row[], format: PointFormat): Table {
  const table = tableAt(rows, -1);
  const named = headersOfFormat(format);
  return { ...table, headers: table.headers.map((header, column) => named[column] ?? header) };
}
