import type { ImportOptions } from '../../../shared/exchange/options';
import { parseCoordinate, parseSpot } from '../positions/cells';
import { chosenPlace, detectPlace, spotIn, type Place } from '../positions/place';
import { cellAt, isFilled, type Row } from '../sheet';
import { isPositionName } from './names';
import { isOwnSheet, ownPlaceOptions } from './own';

/** Where a sheet's table starts, and where its positions are. */
export interface Table {
  /** Each is filled and unique. */
  readonly headers: readonly string[];
  /** Absent if the first row is data. */
  readonly headerRow?: Row;
  /** How many rows stand above the header. */
  readonly titleRows: number;
  /** The first rows below the header. */
  readonly sample: readonly Row[];
  readonly place?: Place;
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
    isOwn,
  };
}

function looksLikeData({ cells }: Row): boolean {
  const exact = cells.map((cell) => cell.trim()).filter((cell) => /\d[.,°]|\d{5}|\(/.test(cell));
  return exact.filter(parseCoordinate).length > 1 || exact.some(parseSpot);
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

export function findTable(rows: readonly Row[], given: ImportOptions): Table {
  let unproven: Table | undefined;
  const placeIn = ({ headers, sample, isOwn }: Table, onlyByName: boolean): Place | undefined => {
    const options = isOwn ? ownPlaceOptions(given) : given;
    const chosen = chosenPlace(headers, sample, options);
    return chosen === undefined
      ? detectPlace(headers, sample, options, onlyByName)
      : (chosen ?? undefined);
  };
  for (let index = 0; index < Math.min(rows.length, MAX_TITLE_ROWS); index++) {
    const table = tableAt(rows, index);
    if (!placeIn(table, true)) continue;
    const place = placeIn(table, false);
    const found = { ...table, place };
    if (place && table.sample.some((row) => spotIn(row, place))) return found;
    unproven ??= found;
  }
  const guessed = tableAt(rows, guessHeader(rows));
  const place = placeIn(guessed, false);
  return place ? { ...guessed, place } : (unproven ?? guessed);
}
