import type { ImportOptions } from '../../../shared/exchange/options';
import type { Zip, ZipEntry } from '../../files/zip';
import { quote } from '../../records/draft';
import type { Intake } from '../../records/intake';
import type { Attributes } from '../../text/xml';
import { importSheets } from '../import';
import { isFilled, type Row, type Sheet } from '../sheet';
import { chooseSheets } from '../workbook';
import { columnIndex, columnLetters, MAX_COLUMNS } from './grid';
import { spellingFor, type Spelling } from './numbers';
import { damagedWorkbook, openWorkbook, parsePart, unescapeText, type Workbook } from './parts';

export async function* readXlsx(
  zip: Zip,
  main: ZipEntry,
  { name, options }: { readonly name: string; readonly options: ImportOptions },
  intake: Intake,
): AsyncGenerator<void> {
  const workbook = await openWorkbook(zip, main);
  const chosen = chooseSheets(workbook.sheets, options.sheet, intake);
  const sheets = chosen.map(({ name, entry }, index): Sheet => ({
    name,
    where: (line) => (workbook.sheets.length > 1 ? `row ${line} of ${quote(name)}` : `row ${line}`),
    rows: (pass) =>
      parseRows(
        pass === 'last'
          ? entry.bytes((fraction) => (index + fraction) / chosen.length)
          : entry.previewBytes(),
        workbook,
      ),
  }));
  const layout = { sheets: workbook.sheets.map((sheet) => sheet.name) };
  yield* importSheets(sheets, { name, options, layout }, intake);
}

async function* parseRows(bytes: AsyncIterable<Buffer>, workbook: Workbook): AsyncGenerator<Row[]> {
  const spellings = new Map<number, Spelling>();
  let rows: Row[] = [];
  let cells: string[] = [];
  let cell: Attributes = {};
  let [line, column, text, hasFormula] = [0, -1, '', false];
  let doubt: string | undefined;

  const address = (): string => `${columnLetters(column)}${line}`;
  function value(): string {
    const { t: type = 'n', s: style = '0' } = cell;
    if (text === '') {
      if (hasFormula && type !== 'str')
        doubt = `The formula in ${address()} has no saved result, and was read as empty.`;
      return '';
    }
    if (type === 's') {
      const shared = workbook.strings[Number(text)];
      if (shared === undefined) throw damagedWorkbook(`the text of cell ${address()} is missing`);
      return shared;
    }
    if (type === 'b') return /^(1|true)$/i.test(text.trim()) ? 'TRUE' : 'FALSE';
    if (type === 'e')
      doubt = `The cell ${address()} holds the error ${quote(text)}, which was read as text.`;
    if (type !== 'n' || !Number.isFinite(Number(text))) return unescapeText(text);
    const index = Number(style);
    const spell =
      spellings.get(index) ?? spellingFor(workbook.formats[index] ?? 'General', workbook.is1904);
    spellings.set(index, spell);
    return spell(Number(text));
  }

  const steps = parsePart(bytes, {
    open(name, attributes): void {
      if (name === 'row') {
        line = Math.max(line + 1, Number(attributes.r) || 0);
        [cells, column, doubt] = [[], -1, undefined];
      } else if (name === 'c') {
        column = columnIndex(attributes.r ?? '') ?? column + 1;
        if (column >= MAX_COLUMNS) throw damagedWorkbook(`row ${line} has too many columns`);
        [cell, text, hasFormula] = [attributes, '', false];
      } else if (name === 'f') hasFormula = true;
      else if (name === 'is') text = '';
    },
    text: (piece) => (text += piece),
    close(name): void {
      if (name === 'row' && cells.some(isFilled)) rows.push({ line, cells, doubt });
      const content = name === 'c' ? value() : '';
      if (content === '') return;
      while (cells.length < column) cells.push('');
      cells[column] = content;
    },
  })[Symbol.asyncIterator]();
  try {
    for (let done = false; !done; rows = []) {
      done = (await steps.next()).done === true;
      yield rows;
    }
  } finally {
    await steps.return?.();
  }
}
