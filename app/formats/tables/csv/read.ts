import { once } from 'node:events';
import { CsvError, parse } from 'csv-parse';
import { FormatError } from '../../error';
import type { Source } from '../../format';
import type { Intake } from '../../records/intake';
import { decodeText } from '../../text/decode';
import { checkRun } from '../../text/limits';
import { importSheets, type TableFile } from '../import';
import { isFilled, type Row, type Sheet } from '../sheet';
import { findDialect, MAX_COLUMNS, parserOptions, SEP_LINE, type Dialect } from './dialect';
import { findEncoding } from './encoding';
import { rewriteLines, type Rewrite } from './lines';
import { StrayQuotes } from './stray-quotes';

export async function* readCsv(source: Source, intake: Intake): AsyncGenerator<void> {
  const { sheet, layout } = await openCsv(source, intake);
  yield* importSheets([sheet], { name: source.name, options: source.options, layout }, intake);
}

export async function openCsv(
  source: Source,
  intake: Intake,
): Promise<{ sheet: Sheet; layout: TableFile['layout'] }> {
  const { options } = source;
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
  return { sheet, layout: { encoding, separator: dialect.separate ? ' ' : dialect.separator } };
}

async function* parseRows(chunks: AsyncIterable<string>, dialect: Dialect): AsyncGenerator<Row[]> {
  const parser = parse(parserOptions(dialect.separator));
  const quotes = new StrayQuotes(dialect.separator, dialect.width);
  const mended = new Set<number>();
  const rewrite: Rewrite = (text, next, number) => {
    if (dialect.isOwn) return text;
    const sound = dialect.separate?.(text) ?? quotes.mend(text, next);
    if (sound !== text && !dialect.separate) mended.add(number);
    return sound;
  };
  let records: string[][] = [];
  let line = 0;
  let run = 0;
  const take = (isUnfinished = false): Row[] => {
    const rows: Row[] = [];
    for (const cells of records) {
      const row = toRow(cells, line, dialect, mended.delete(line));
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
    for await (const chunk of rewriteLines(chunks, rewrite)) {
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
function toRow(
  parsed: string[],
  line: number,
  { separator, width }: Dialect,
  isMended: boolean,
): Row {
  if (parsed.length > MAX_COLUMNS)
    throw new FormatError(`The row at line ${line} has over 20,000 cells. Check the separator.`, {
      need: 'separator',
    });
  let doubt = isMended ? 'A quote that encloses no cell was kept as text.' : undefined;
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
