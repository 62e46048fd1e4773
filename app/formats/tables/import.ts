import { COLUMN_ROLES, type ImportOptions, type TableLayout } from '../../shared/exchange/options';
import { plural } from '../../shared/notes/text';
import { cutShort, FormatError } from '../error';
import { quote, type Draft } from '../records/draft';
import { IdSet } from '../records/id-set';
import { isUuid } from '../records/ids';
import type { Intake } from '../records/intake';
import { findTable, type Table } from './columns/header';
import { findColumn } from './columns/names';
import { ownName } from './columns/own';
import { RoleSurvey, type Roles } from './columns/roles';
import { foreignContent, ownContent, type ContentReader } from './content';
import { Locator } from './positions/locator';
import { columnsOf, type Place } from './positions/place';
import { Totals } from './positions/totals';
import { cellAt, isFilled, sampleOf, type Row, type Sheet } from './sheet';

/** What the sheets of one file share. */
export interface TableFile {
  readonly name: string;
  readonly options: ImportOptions;
  readonly layout: Pick<TableLayout, 'sheets' | 'encoding' | 'separator'>;
}

/** Reads every sheet that has positions. */
export async function* importSheets(
  sheets: readonly Sheet[],
  file: TableFile,
  intake: Intake,
): AsyncGenerator<void> {
  const ids = new IdSet();
  let unplaced: Table | undefined;
  let isFirst = true;
  for (const sheet of sheets) {
    const sample = await sampleOf(sheet);
    let table = findTable(sample, file.options);
    // The user's columns are those of the first sheet, and a later one may have others.
    if (!table.place && !isFirst)
      table = findTable(sample, { ...file.options, columns: undefined });
    if (table.place) {
      yield* new SheetImport(sheet, table, table.place, file, intake).run(isFirst, ids);
      isFirst = false;
    } else if (sample.length > 0) {
      if (table.headers.length > (unplaced?.headers.length ?? 0)) unplaced = table;
      intake.finding(`The sheet ${quote(sheet.name ?? '')} has no positions, and was left out.`);
    }
  }
  if (isFirst) throw noPositions(unplaced, file);
}

function noPositions(table: Table | undefined, file: TableFile): FormatError {
  if (!table) {
    const layout = { ...file.layout, headers: [], example: [], columns: {} };
    return new FormatError('The table is empty. Choose a file with rows.', { table: layout });
  }
  const { columns = {} } = file.options;
  const { headers, isOwn } = table;
  const chosen = COLUMN_ROLES.map(
    (role) => [role, findColumn(headers, columns[role] ?? '')] as const,
  );
  const missing = chosen.find(([role, column]) => columns[role] && column === undefined);
  const listed = headers.slice(0, 8).map(quote).join(', ') + (headers.length > 8 ? ', …' : '');
  let message = `Cairn cannot tell which of the columns ${listed} hold positions. Choose the columns for latitude and longitude, or one that holds both.`;
  if (missing) message = noSuchColumn(columns[missing[0]] ?? '');
  else if (isOwn)
    message =
      'The sheet is one of Cairn’s, but its latitude or longitude column is gone. Put it back, or choose the columns that replace it.';
  const layout = layoutOf(table, file, Object.fromEntries(chosen));
  return new FormatError(message, { need: 'columns', table: layout });
}

const noSuchColumn = (name: string): string =>
  `The table has no column ${quote(name)}. Choose one of its headers.`;

function layoutOf(
  { headers, sample, place }: Table,
  file: TableFile,
  roles: Partial<Record<string, number>>,
): TableLayout {
  const [first, second] = place ? columnsOf(place) : [];
  const placed = second === undefined ? { position: first } : { lat: first, lon: second };
  const all: Partial<Record<string, number>> = { ...roles, ...(place && placed) };
  const row = sample.find((one) => /\d/.test(cellAt(one, first))) ?? sample[0];
  const columns: TableLayout['columns'] = {};
  for (const role of COLUMN_ROLES) if (all[role] !== undefined) columns[role] = headers[all[role]];
  const example = headers.map((_, column) => (row ? cellAt(row, column).slice(0, 200) : ''));
  return { ...file.layout, headers, example, columns };
}

/** One pass looks at whole columns to decide what they mean, and a second makes the notes. */
class SheetImport {
  private readonly locator: Locator;
  private readonly survey: RoleSurvey;
  private readonly placeColumns: number[];
  private roles: Roles = {};
  private readonly totals = new Totals();
  private shortRows = 0;

  constructor(
    private readonly sheet: Sheet,
    private readonly table: Table,
    place: Place,
    private readonly file: TableFile,
    private readonly intake: Intake,
  ) {
    const sides = 'position' in place ? [] : [place.lat.hemisphere, place.lon.hemisphere];
    this.placeColumns = [...columnsOf(place), ...sides.filter((side) => side !== undefined)];
    this.locator = new Locator(place, table.headers, file.options, intake);
    this.survey = new RoleSurvey(table, file.options, this.placeColumns);
  }

  async *run(isFirst: boolean, ids: IdSet): AsyncGenerator<void> {
    try {
      await this.lookAhead();
      const { missing } = this.survey;
      if (isFirst && missing) throw new FormatError(noSuchColumn(missing), { need: 'columns' });
      this.locator.decide();
      const content = this.contentReader();
      this.describe();
      if (isFirst) this.intake.setTable(this.layout());
      for await (const rows of this.rows('last')) {
        for (const row of rows) this.add(row, content, ids);
        yield;
      }
    } catch (error) {
      if (!(error instanceof FormatError) || !error.question.need) throw error;
      throw new FormatError(error.message, { ...error.question, table: this.layout() });
    }
  }

  private layout(): TableLayout {
    return layoutOf(this.table, this.file, this.roles);
  }

  private async *rows(pass: 'preview' | 'last'): AsyncGenerator<Row[]> {
    const start = this.table.headerRow?.line ?? 0;
    for await (const rows of this.sheet.rows(pass)) yield rows.filter(({ line }) => line > start);
  }

  /** In a text file, a surplus cell means that the others may have shifted. */
  private isTooLong({ cells }: Row): boolean {
    const { length } = this.table.headers;
    return (
      this.sheet.name === undefined && cells.length > length && cells.slice(length).some(isFilled)
    );
  }

  private faultOf(row: Row): string {
    if (this.isTooLong(row))
      return `The row has ${plural(row.cells.length, 'cell')}, but the header has ${this.table.headers.length}. A value that holds the separator needs quotes.`;
    if (this.placeColumns.every((column) => cellAt(row, column) === ''))
      return `The row has no position. It starts with ${quote(row.cells.find(isFilled) ?? '')}.`;
    return `The position ${this.locator.quoted(row)} cannot be read.`;
  }

  private async lookAhead(): Promise<void> {
    const { locator, survey, sheet } = this;
    const totals = new Totals();
    let placed = 0;
    let firstFault: Row | undefined;
    for await (const rows of this.rows('preview')) {
      for (const row of rows) {
        const spot = this.isTooLong(row) ? null : locator.spotIn(row);
        if (spot && totals.isTotal(row, spot)) continue;
        if (spot) {
          const where = sheet.where(row.line);
          placed++;
          locator.survey(row, spot, where);
          survey.add(row, where);
        } else if (this.placeColumns.some((column) => isFilled(row.cells[column])))
          firstFault ??= row;
      }
    }
    this.roles = survey.roles();
    if (placed === 0 && firstFault)
      throw new FormatError(
        `No row has a position that Cairn can read. At ${sheet.where(firstFault.line)}: ${this.faultOf(firstFault)} Mend the rows, or choose other columns.`,
        { need: 'columns' },
      );
  }

  private contentReader(): ContentReader {
    const { survey, roles, table, file } = this;
    const finding = (sentence: string): void => this.intake.finding(sentence);
    const columns = { headers: table.headers, roles, dateOrder: survey.dateOrder(roles, finding) };
    if (table.isOwn) return ownContent(columns, file.layout.separator !== undefined);
    // A second download of a file is named like `wells (1).csv`.
    const scope = `${file.name.replace(/( \(\d+\))?(\.\w+)*$/, '')}/${this.sheet.name ?? ''}`;
    return foreignContent(
      columns,
      roles.id === undefined ? undefined : survey.identity(roles.id, scope, finding),
    );
  }

  private describe(): void {
    const { intake, sheet } = this;
    const { headerRow, titleRows, headers, isOwn } = this.table;
    if (!headerRow) intake.finding('The table has no header, so its columns are numbered.');
    else if (titleRows > 0)
      intake.finding(
        `The header is at ${sheet.where(headerRow.line)}. Left out above it: ${plural(titleRows, 'row')}.`,
      );
    const { closedAt, status } = this.roles;
    if (!isOwn && closedAt !== undefined && status === undefined)
      intake.finding(`Rows with a date in ${quote(headers[closedAt] ?? '')} were read as closed.`);
    if (!isOwn) return;
    const names = headers.map(ownName);
    if (!names.includes('cairn_id'))
      intake.finding('The column cairn_id is gone, so every row is a new note.');
    else if (!names.includes('cairn_version'))
      intake.finding('The column cairn_version is gone, so rows can only add to their notes.');
  }

  private add(row: Row, readContent: ContentReader, ids: IdSet): void {
    const { intake, locator, sheet, table } = this;
    const where = sheet.where(row.line);
    const spot = this.isTooLong(row) ? null : locator.spotIn(row);
    if (!spot) return intake.skip(where, this.faultOf(row));
    if (this.totals.isTotal(row, spot)) return intake.skip(where, 'The row sums up those above.');
    const repair = (reason: string): void => intake.repair(where, reason);
    const named = (table.headerRow?.cells.findLastIndex(isFilled) ?? -1) + 1;
    if (sheet.name === undefined && row.cells.length < named) {
      if (row.isUnfinished && this.shortRows === 0 && table.sample.length > 1)
        throw cutShort(row.line);
      this.shortRows++;
      repair(
        `The row has only ${row.cells.length} of ${named} cells. The last were read as empty.`,
      );
    }
    if (row.doubt && !(table.isOwn && sheet.name === undefined)) repair(row.doubt);
    const draft = (): Draft => {
      const [lon, lat] = locator.locate(row, spot);
      const taken = spot.hasMore && !spot.shape ? [] : this.placeColumns;
      return { ...readContent(row, taken, repair), where, lat, lon };
    };
    if (spot.shape) return intake.addShape(draft);
    const note = draft();
    if (note.id && isUuid(note.id) && !ids.add(note.id.toLowerCase()))
      return intake.skip(
        where,
        'An earlier row has the same cairn_id. If one is a copy, empty its cairn_id to make it a new note.',
      );
    intake.add(note);
  }
}
