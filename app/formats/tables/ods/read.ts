import { setImmediate } from 'node:timers/promises';
import { FormatError } from '../../error';
import type { ZipEntry } from '../../files/zip';
import type { Source } from '../../format';
import { quote } from '../../records/draft';
import type { Intake } from '../../records/intake';
import { decodeText } from '../../text/decode';
import { parseXml } from '../../text/xml';
import { importSheets } from '../import';
import type { Row, Sheet } from '../sheet';
import { chooseSheets } from '../workbook';
import { Content } from './content';

const BATCH_ROWS = 1000;

/** All sheets are in one part of the archive, so it is parsed once and its rows are kept. */
export async function* readOds(
  entry: ZipEntry,
  { name, options }: Source,
  intake: Intake,
): AsyncGenerator<void> {
  const content = new Content();
  yield* parseXml(decodeText(entry.bytes()), content);
  const all = content.sheets;
  if (all.length === 0)
    throw new FormatError(
      'The file is an OpenDocument text or drawing, not a spreadsheet. Choose a file with rows.',
    );
  const sheets = chooseSheets(all, options.sheet ?? options.layer, intake).map(
    ({ name, rows }): Sheet => ({
      name,
      where: (line) => (all.length > 1 ? `row ${line} of ${quote(name)}` : `row ${line}`),
      async *rows(): AsyncGenerator<Row[]> {
        for (let at = 0; at < rows.length; at += BATCH_ROWS)
          yield await setImmediate(rows.slice(at, at + BATCH_ROWS));
      },
    }),
  );
  const layout = { sheets: all.map((sheet) => sheet.name) };
  yield* importSheets(sheets, { name, options, layout }, intake);
}
