import type { StreamWriter } from '../format';
import { guardFormula } from './columns/own';
import { withTable, type NoteTable } from './spool';

export const csvWriter: StreamWriter = {
  write: (batches, { signal }) => withTable(batches, writeCsv, signal),
};

export const xlsxWriter: StreamWriter = {
  async *write(batches, { signal }): AsyncGenerator<Uint8Array> {
    yield* withTable(batches, (await import('./xlsx/write')).writeXlsx, signal);
  },
};

/** Any separator is quoted, so that no setting of a spreadsheet cuts a formula out of a value. */
function csvCell(text: string): string {
  if (text === '') return text;
  const guarded = guardFormula(text);
  return /[",;|\t\r\n]|^\s|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

const csvLine = (cells: readonly string[]): string => `${cells.map(csvCell).join(',')}\r\n`;

async function* writeCsv(table: NoteTable): AsyncGenerator<string> {
  // Without the byte order mark, Excel reads UTF-8 as a code page.
  yield `\uFEFF${csvLine(table.headers)}`;
  for await (const rows of table.rows()) yield rows.map(csvLine).join('');
}
