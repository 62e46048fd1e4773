import type { Draft } from '../records/draft';

/** A row that has something in it. */
export interface Row {
  /** Where it starts, counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
  /** Something about it that the user should look at. */
  readonly doubt?: string;
  /** The file ends in this row, without a line break. */
  readonly isUnfinished?: boolean;
}

/** A CSV file, or one sheet of a workbook. */
export interface Sheet {
  /** Only in a workbook. */
  readonly name?: string;
  /** Such as "line 12". */
  where(line: number): string;
  /** Reads it again from its start. Only the last pass moves the progress bar. */
  rows(pass: 'preview' | 'last'): AsyncIterable<readonly Row[]>;
  /** Adds to a row's note what other tables say of it. */
  complete?(draft: Draft, line: number): Draft;
}

export const isFilled = (cell: string | undefined): cell is string =>
  cell !== undefined && cell.trim() !== '';

export const cellAt = ({ cells }: Row, column: number | undefined): string =>
  column === undefined ? '' : (cells[column]?.trim() ?? '');

export const filledIn = (rows: readonly Row[], column: number | undefined): string[] =>
  rows.map((row) => cellAt(row, column)).filter((cell) => cell !== '');

const SAMPLE_ROWS = 500;

/** The rows that the header and the columns that may hold positions are found from. */
export async function sampleOf(sheet: Sheet): Promise<Row[]> {
  const sample: Row[] = [];
  for await (const rows of sheet.rows('preview')) {
    sample.push(...rows.slice(0, SAMPLE_ROWS - sample.length));
    if (sample.length === SAMPLE_ROWS) break;
  }
  return sample;
}
