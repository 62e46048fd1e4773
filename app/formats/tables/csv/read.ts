import { once } from 'node:events';
import { CsvError, parse, type Options } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import type { ImportOptions } from '../../../shared/exchange/options';
import { FormatError } from '../../error';
import type { Source } from '../../format';
import type { Intake } from '../../records/intake';
import { decodeText } from '../../text/decode';
import { checkRun } from '../../text/limits';
import { findTable, hasPositions } from '../columns/header';
import { importSheets } from '../import';
import { isFilled, type Row, type Sheet } from '../sheet';
import { findEncoding } from './encoding';

interface Dialect {
  readonly separator: string;
  /** The usual number of cells in a row. */
  readonly width: number;
}

const SEPARATORS = ['\t', ';', ',', '|', ' '];
const SEP_LINE = /^"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])/i;
const MAX_COLUMNS = 20_000;

export async function* readCsv(source: Source, intake: Intake): AsyncGenerator<void> {
  const { name, options } = source;
  if (/["\r\n]/.test(options.separator ?? ''))
    throw new FormatError(
      'A quote or a line break cannot separate cells. Choose another separator.',
      { need: 'separator' },
    );
  const encoding = await findEncoding(source, intake);
  let start = '';
  for await (const text of decodeText(source.previewBytes(), encoding))
    if ((start += text).length > 30_000) break;
  const dialect = findDialect(start, options);
  const sheet: Sheet = {
    where: (line) => `line ${line}`,
    rows: (pass) =>
      parseRows(
        decodeText(pass === 'last' ? source.bytes() : source.previewBytes(), encoding),
        dialect,
      ),
  };
  const layout = { encoding, separator: dialect.separator };
  yield* importSheets([sheet], { name, options, layout }, intake);
}

const parserOptions = (separator: string): Options => ({
  delimiter: separator,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
});

/** The separator under which positions are found, and then the one that gives even rows. */
function findDialect(start: string, options: ImportOptions): Dialect {
  const stated = options.separator ?? SEP_LINE.exec(start)?.[1];
  const text = start.replace(SEP_LINE, '');
  const trials = (stated ? [stated] : SEPARATORS).map((separator) => {
    const rows = parseAll(text, {
      ...parserOptions(separator),
      to: 150,
      skip_records_with_error: true,
    })
      .map((cells, index): Row => ({ line: index + 1, cells: cells.slice(0, MAX_COLUMNS) }))
      .filter(({ cells }) => cells.some(isFilled));
    const counts = new Map<number, number>();
    for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
    const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
    // The user's columns do not count, so that choosing one never changes the headers.
    const table = findTable(rows, {});
    const isNamed = table.places.length > 0 && separator !== ' ';
    const evenness = width > 1 && separator !== ' ' ? count / rows.length : 0;
    const fitsHeader = evenness > 0 && table.headers.length === width;
    const score =
      (hasPositions(table) ? 4 : 0) + (isNamed ? 2 : 0) + evenness + (fitsHeader ? 0.5 : 0);
    return { separator, width, score };
  });
  return trials.reduce((best, trial) => (trial.score > best.score ? trial : best));
}

async function* parseRows(chunks: AsyncIterable<string>, dialect: Dialect): AsyncGenerator<Row[]> {
  const parser = parse(parserOptions(dialect.separator));
  let records: string[][] = [];
  let line = 0;
  let run = 0;
  const take = (isUnfinished = false): Row[] => {
    const rows: Row[] = [];
    for (const cells of records) {
      const row = toRow(cells, line, dialect);
      for (const cell of cells) line += lineBreaksIn(cell);
      if (line++ > 0 && cells.some(isFilled)) rows.push(row);
    }
    if (records.length > 0) run = 0;
    records = [];
    const last = rows.at(-1);
    return isUnfinished && last ? rows.with(-1, { ...last, isUnfinished }) : rows;
  };
  // A fault also reaches the write or the end that is awaited.
  parser.on('data', (cells: string[]) => records.push(cells)).on('error', () => undefined);
  const write = (text: string): Promise<void> =>
    new Promise((resolve, reject) =>
      parser.write(text, (error) => (error ? reject(error) : resolve())),
    );
  try {
    // The parser is slow on every row that differs in width from the first, which may be a title.
    await write(`${dialect.separator.repeat(dialect.width - 1)}\r\n`);
    let last: string | undefined;
    for await (const chunk of chunks) {
      checkRun((run += chunk.length), Math.max(line, 1));
      await write(last === undefined ? chunk.replace(SEP_LINE, '') : chunk);
      last = chunk.at(-1) ?? last ?? '';
      yield take();
    }
    await once(parser.end(), 'end');
    yield take(!/[\r\n]/.test(last ?? ''));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    take();
    throw openQuote(line);
  } finally {
    parser.destroy();
  }
}

const openQuote = (line: number): FormatError =>
  new FormatError(
    `A quote in the row at line ${line} is never closed. Close or remove it, or if the file is cut short, export it again.`,
  );

const lineBreaksIn = (cell: string): number =>
  cell.includes('\n') || cell.includes('\r') ? cell.split(/\r\n?|\n/).length - 1 : 0;

/** A stray quote swallows the rows up to the next one. */
function toRow(parsed: string[], line: number, { separator, width }: Dialect): Row {
  if (parsed.length > MAX_COLUMNS)
    throw new FormatError(`The row at line ${line} has over 20,000 cells. Check the separator.`, {
      need: 'separator',
    });
  let doubt: string | undefined;
  for (const cell of parsed) {
    const breaks = lineBreaksIn(cell);
    if (breaks === 0 || width < 3) continue;
    const parts = cell.split(separator);
    const numbers = cell.match(/\d[.,]\d{3}/g)?.length ?? 0;
    if (parts.length < breaks * (width - 1) || numbers < breaks) continue;
    if (cell.startsWith('"')) throw openQuote(line);
    doubt = `A quoted value runs to line ${line + breaks} and seems to hold other rows. Check its quotes.`;
  }
  // The parser leaves the quotes on a value that has spaces after them.
  const last = parsed.at(-1) ?? '';
  const cells = /^"[^"]*"\s+$/.test(last) ? parsed.with(-1, last.trim().slice(1, -1)) : parsed;
  return { line, cells, doubt };
}
