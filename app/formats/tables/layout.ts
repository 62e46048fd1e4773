import { COLUMN_ROLES, type ImportOptions, type TableLayout } from '../../shared/exchange/options';
import { FormatError } from '../error';
import { quote } from '../records/draft';
import type { Table } from './columns/header';
import { findColumn } from './columns/names';
import { axesOf, columnsOf, type Place } from './positions/place';
import { offerUnnamed } from './positions/unnamed';
import { cellAt } from './sheet';

/** What the sheets of one file share. */
export interface TableFile {
  readonly name: string;
  readonly options: ImportOptions;
  readonly layout: Pick<TableLayout, 'sheets' | 'encoding' | 'separator'>;
}

type Columns = Partial<Record<string, number>>;

function rolesOf(place: Place): Columns {
  const [first, lon] = columnsOf(place);
  const [ns, ew] = axesOf(place).map(({ hemisphere }) => hemisphere);
  const zone = typeof place.zone === 'string' ? undefined : place.zone?.[0];
  const main = lon === undefined ? { position: first } : { lat: first, lon };
  return { ...main, ns, ew, zone, datum: place.datum };
}

/** For the user to check and correct. */
export function layoutOf(
  { headers, sample }: Table,
  file: TableFile,
  roles: Columns,
  place?: Place,
): TableLayout {
  const all = { ...roles, ...(place && rolesOf(place)) };
  const row = sample.find((one) => /\d/.test(cellAt(one, all.position ?? all.lat))) ?? sample[0];
  const columns: TableLayout['columns'] = {};
  for (const role of COLUMN_ROLES) if (all[role] !== undefined) columns[role] = headers[all[role]];
  const example = headers.map((_, column) => (row ? cellAt(row, column).slice(0, 200) : ''));
  return { ...file.layout, headers, example, columns };
}

export const noSuchColumn = (name: string): string =>
  `The table has no column ${quote(name)}. Choose one of its headers.`;

/** The first header that the user named and the table lacks. */
export const missingColumn = (
  { headers }: Table,
  { columns = {} }: ImportOptions,
): string | undefined =>
  Object.values(columns).find((name) => name && findColumn(headers, name) === undefined) ??
  undefined;

/** The question for a file in which no column says that it holds positions. */
export async function askForPositions(
  table: Table | undefined,
  file: TableFile,
): Promise<FormatError> {
  if (!table) {
    const layout = { ...file.layout, headers: [], example: [], columns: {} };
    return new FormatError('The table is empty. Choose a file with rows.', { table: layout });
  }
  const { options } = file;
  const { headers, headerRow, sample, isOwn } = table;
  const chosen = COLUMN_ROLES.map(
    (role) => [role, findColumn(headers, options.columns?.[role] ?? '')] as const,
  );
  const question = {
    need: 'columns',
    table: layoutOf(table, file, Object.fromEntries(chosen)),
  } as const;
  const missing = missingColumn(table, options);
  if (missing) return new FormatError(noSuchColumn(missing), question);
  if (isOwn)
    return new FormatError(
      'The sheet is one of Cairn’s, but its latitude or longitude column is gone. Put it back, or choose the columns that replace it.',
      question,
    );
  const listed = headers.slice(0, 8).map(quote).join(', ') + (headers.length > 8 ? ', …' : '');
  const candidates = await offerUnnamed(
    { headers, rows: sample, options },
    headerRow !== undefined,
  );
  return new FormatError(
    `Cairn cannot tell which of the columns ${listed} hold positions. Choose the columns for latitude and longitude, or one that holds both.`,
    { ...question, candidates },
  );
}
