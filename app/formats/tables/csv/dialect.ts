import type { Options } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import type { ImportOptions } from '../../../shared/exchange/options';
import { findTable, hasPositions, type Table } from '../columns/header';
import { isFilled, type Row } from '../sheet';
import { AlignedColumns } from './aligned';
import { quoted } from './stray-quotes';

export interface Dialect {
  /** What the parser splits at. */
  readonly separator: string;
  /** The usual number of cells in a row. */
  readonly width: number;
  /** Cairn wrote it, so every quote is meant. */
  readonly isOwn?: boolean;
  /** For aligned columns: puts the separator between a line's cells. */
  readonly separate?: (line: string) => string;
}

const SEPARATORS = ['\t', ';', ',', '|', ' '];
export const SEP_LINE = /^"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])/i;
export const MAX_COLUMNS = 20_000;

export const parserOptions = (separator: string): Options => ({
  delimiter: separator,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
});

/** The separator under which positions are found, and then the one that gives even rows. */
export function findDialect(start: string, options: ImportOptions): Dialect {
  const stated = options.separator ?? SEP_LINE.exec(start)?.[1];
  const text = start.replace(SEP_LINE, '');
  const trials = (stated ? [stated] : SEPARATORS).map((separator) => attempt(text, separator));
  const aligned = (stated ?? ' ') === ' ' ? AlignedColumns.find(text) : undefined;
  if (aligned) {
    const separate = (line: string): string => quoted(aligned.cellsOf(line), '\t');
    const separated = text.replace(/[^\r\n]+/g, separate);
    trials.push({ ...attempt(separated, '\t', true), separate });
  }
  return trials.reduce((best, trial) => (trial.score > best.score ? trial : best));
}

function attempt(text: string, separator: string, isAligned = false): Dialect & { score: number } {
  const rowsWith = (more: Options): Row[] =>
    parse(text, { ...parserOptions(separator), ...more, to: 150, skip_records_with_error: true })
      .map((cells, index): Row => ({ line: index + 1, cells: cells.slice(0, MAX_COLUMNS) }))
      .filter(({ cells }) => cells.some(isFilled));
  let rows = rowsWith({});
  // A stray quote near the top leaves nothing to go by.
  if (rows.length < 2) rows = rowsWith({ quote: false });
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
  // The user's columns do not count, so that choosing one never changes the headers.
  const table = findTable(rows, {});
  const placed = hasPositions(table) ? 4 : 0;
  // Any text has spaces, so they count for little but where positions are found.
  if (isAligned) return { separator, width, score: placed + (hasNumbers(rows) ? 0.01 : 0) };
  if (separator === ' ')
    return { separator, width, score: placed + (placed && isWhole(table) ? 0.02 : 0) };
  const evenness = width > 1 ? count / rows.length : 0;
  const fitsHeader = evenness > 0 && table.headers.length === width;
  const score = placed + (table.places.length > 0 ? 2 : 0) + evenness + (fitsHeader ? 0.5 : 0);
  return { separator, width, score, isOwn: table.isOwn };
}

const hasNumbers = (rows: readonly Row[]): boolean =>
  rows.some(({ cells }) => cells.filter((cell) => /^[NSEW+-]?\d/.test(cell)).length > 1);

/** Then two spaces in a row stand round an empty cell, and are no padding. */
const isWhole = ({ headerRow, headers, sample }: Table): boolean =>
  headerRow?.cells.every(isFilled) === true &&
  sample.filter(({ cells }) => cells.length === headers.length).length >= sample.length * 0.9;
