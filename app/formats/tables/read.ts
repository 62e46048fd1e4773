import type { Reader, Source } from '../format';
import { rootElement } from '../text/xml';
import { axesNamedIn, isPositionName } from './positions/axis-names';

// The parsers are loaded on use, so that reading another format does not wait for them.

export const csvReader: Reader = {
  name: 'CSV',
  extensions: ['csv', 'tsv', 'tab', 'txt'],
  recognises: couldBeTable,
  async *read(source, intake): AsyncGenerator<void> {
    yield* (await import('./csv/read')).readCsv(source, intake);
  },
};

export const xlsxReader: Reader = {
  name: 'Excel (.xlsx)',
  extensions: ['xlsx', 'xlsm'],
  recognises: ({ zip }) => zip?.entries.some(({ name }) => WORKBOOK.test(name)) ?? false,
  async *read(source, intake): AsyncGenerator<void> {
    const workbook = source.zip?.entries.find(({ name }) => WORKBOOK.test(name));
    if (!source.zip || !workbook) return;
    yield* (await import('./xlsx/read')).readXlsx(source.zip, workbook, source, intake);
  },
};

const WORKBOOK = /^xl\/workbook\d*\.xml$/i;
const SPACED_NUMBERS = /\d\.\d{3,12}°? ?[NSEW]? {1,99}[+-]?\d{1,9}\.\d{3}/;

function couldBeTable({ head, options }: Source): boolean {
  if (rootElement(head) !== undefined) return false;
  const [first = '', ...others] = head.split(/[\r\n]+/, 100);
  return (
    options.separator !== undefined ||
    others.some((line) => /[,;\t|]|^"?(POINT|SRID=)/i.test(line)) ||
    others.some((line) => SPACED_NUMBERS.test(line)) ||
    axesNamedIn(first).length > 1 ||
    isPositionName(first)
  );
}
