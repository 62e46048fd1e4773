import { plural } from '../../shared/notes/text';
import { cutShort, FormatError } from '../error';
import type { LonLat } from '../records/centre';
import { quote, type Draft } from '../records/draft';
import { IdSet } from '../records/id-set';
import { isUuid } from '../records/ids';
import type { Intake } from '../records/intake';
import { Sample } from '../world/sample';
import { withClock } from './columns/clock';
import { findTable, type Table } from './columns/header';
import { ownName } from './columns/own';
import { RoleSurvey, type Roles } from './columns/roles';
import { foreignContent, ownContent, type ContentReader } from './content';
import { askForPositions, layoutOf, missingColumn, noSuchColumn, type TableFile } from './layout';
import type { Spot } from './positions/cells';
import { decide } from './positions/decide';
import { nameColumns, quotePosition } from './positions/describe';
import { Locator, type Found } from './positions/locator';
import {
  columnsOf,
  isBlank,
  spotIn,
  usedColumnsOf,
  writtenIn,
  type Place,
} from './positions/place';
import { Totals } from './positions/totals';
import { cellAt, isFilled, sampleOf, type Row, type Sheet } from './sheet';

export type { TableFile };

/** Positions are decided on this many rows at most, from all through the sheet. */
const EVIDENCE_ROWS = 1000;

interface Placed {
  readonly spot: Spot;
  readonly point?: LonLat;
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
    if (table.places.length === 0 && !isFirst)
      table = findTable(sample, { ...file.options, columns: undefined });
    const [place] = table.places;
    if (place) {
      yield* new SheetImport(sheet, table, place, file, intake).run(isFirst, ids);
      isFirst = false;
    } else if (sample.length > 0) {
      if (table.headers.length > (unplaced?.headers.length ?? 0)) unplaced = table;
      intake.finding(`The sheet ${quote(sheet.name ?? '')} has no positions, and was left out.`);
    }
  }
  if (isFirst) throw await askForPositions(unplaced, file);
}

/** One pass looks at whole columns to decide what they mean, and a second makes the notes. */
class SheetImport {
  private roles: Roles = {};
  private readonly totals = new Totals();
  private shortRows = 0;
  private usedColumns: readonly number[] = [];
  private standIn: Place | undefined;

  /** `place` is the likeliest by its headers, until the rows have decided. */
  constructor(
    private readonly sheet: Sheet,
    private readonly table: Table,
    private place: Place,
    private readonly file: TableFile,
    private readonly intake: Intake,
  ) {}

  async *run(isFirst: boolean, ids: IdSet): AsyncGenerator<void> {
    const { table, file, intake } = this;
    try {
      const missing = isFirst && missingColumn(table, file.options);
      if (missing) throw new FormatError(noSuchColumn(missing), { need: 'columns' });
      const content = this.contentReader(await this.settle());
      this.describe();
      if (isFirst) intake.setTable(layoutOf(table, file, this.roles, this.place));
      const locators = [this.place, this.standIn ?? []]
        .flat()
        .map((place) => new Locator(place, file.options.crs));
      for await (const rows of this.rows('last')) {
        const placed = await this.locate(rows, locators);
        for (const row of rows) {
          const { spot, point } = placed.get(row) ?? {};
          if (spot && point) this.add(row, spot, point, content, ids);
          else intake.skip(this.sheet.where(row.line), this.faultOf(row));
        }
        yield;
      }
      for (const locator of locators) this.describeSystems(locator);
    } catch (error) {
      if (!(error instanceof FormatError) || !error.question.need) throw error;
      // Among several, none is shown as chosen.
      const place =
        this.usedColumns.length > 0 || table.places.length === 1 ? this.place : undefined;
      const layout = layoutOf(table, file, this.roles, place);
      throw new FormatError(error.message, { ...error.question, table: layout });
    }
  }

  /** Decides where the positions are, and then knows which rows count for the other columns' roles. */
  private async settle(): Promise<RoleSurvey> {
    const { table, sheet, file } = this;
    const guess = this.place;
    const { survey, rows } = await this.lookAhead();
    const evidence = {
      headers: table.headers,
      rows,
      options: file.options,
      where: (line: number) => sheet.where(line),
    };
    const decision = await decide(table.places, evidence);
    if (!decision) {
      if (rows[0]) throw this.unreadable(rows[0]);
      return survey;
    }
    this.place = decision.place;
    this.standIn = decision.standIn;
    this.usedColumns = usedColumnsOf(decision.place);
    for (const finding of decision.findings) this.intake.finding(finding);
    const isAsGuessed = String(columnsOf(guess)) === String(columnsOf(decision.place));
    return isAsGuessed ? survey : (await this.lookAhead()).survey;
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

  private placeOf(row: Row): Place {
    return this.standIn && isBlank(row, this.place) ? this.standIn : this.place;
  }

  private async locate(rows: Row[], locators: Locator[]): Promise<Map<Row, Placed>> {
    const placed = new Map<Row, Placed>();
    for (const locator of locators) {
      const found = rows.flatMap((row): Found[] => {
        const isItsRow = this.placeOf(row) === locator.place && !this.isTooLong(row);
        const spot = isItsRow && spotIn(row, locator.place);
        return spot ? [{ row, spot }] : [];
      });
      const located = await locator.locate(found);
      found.forEach(({ row, spot }, at) => placed.set(row, { spot, point: located[at]?.point }));
    }
    return placed;
  }

  private faultOf(row: Row): string {
    const place = this.placeOf(row);
    if (this.isTooLong(row))
      return `The row has ${plural(row.cells.length, 'cell')}, but the header has ${this.table.headers.length}. A value that holds the separator needs quotes.`;
    if (isBlank(row, place))
      return `The row has no position. It starts with ${quote(row.cells.find(isFilled) ?? '')}.`;
    if (!writtenIn(row, place)) return `The position ${quotePosition(row, place)} cannot be read.`;
    return spotIn(row, { ...place, zone: undefined })
      ? `The position ${quotePosition(row, place)} does not suit its hemisphere or UTM zone, or lacks one.`
      : `${quotePosition(row, place)} stands for a missing position.`;
  }

  /** Also picks the rows to decide by: those that have anything where a position may be. */
  private async lookAhead(): Promise<{ survey: RoleSurvey; rows: Row[] }> {
    const { sheet, table, place } = this;
    const survey = new RoleSurvey(table, this.file.options, usedColumnsOf(place));
    const columns = table.places.flatMap(columnsOf);
    const totals = new Totals();
    const sample = new Sample<Row>(EVIDENCE_ROWS);
    let tooLong: Row | undefined;
    for await (const rows of this.rows('preview'))
      for (const row of rows) {
        if (this.isTooLong(row)) {
          tooLong ??= row;
          continue;
        }
        const spot = spotIn(row, place);
        if (spot && totals.isTotal(row, spot)) continue;
        if (spot) survey.add(row, sheet.where(row.line));
        if (spot ?? columns.some((column) => isFilled(row.cells[column]))) sample.add(row);
      }
    if (sample.items.length === 0 && tooLong) throw this.unreadable(tooLong);
    this.roles = survey.roles();
    return { survey, rows: sample.items };
  }

  private unreadable(row: Row): FormatError {
    return new FormatError(
      `No row has a position that Cairn can read. At ${this.sheet.where(row.line)}: ${this.faultOf(row)} Mend the rows, or choose other columns.`,
      { need: 'columns' },
    );
  }

  private contentReader(survey: RoleSurvey): ContentReader {
    const { roles, table, file } = this;
    const finding = (sentence: string): void => this.intake.finding(sentence);
    const columns = { headers: table.headers, roles, dateOrder: survey.dateOrder(roles, finding) };
    if (table.isOwn) return ownContent(columns, file.layout.separator !== undefined);
    // A second download of a file is named like `wells (1).csv`.
    const scope = `${file.name.replace(/( \(\d+\))?(\.\w+)*$/, '')}/${this.sheet.name ?? ''}`;
    const content = foreignContent(
      columns,
      roles.id === undefined ? undefined : survey.identity(roles.id, scope, finding),
    );
    return withClock(content, columns, table.sample, file.options, finding);
  }

  private describeSystems({ systems, conversions, unknownDatum }: Locator): void {
    for (const name of systems.keys()) this.intake.setCrs(name);
    for (const finding of conversions.findings()) this.intake.finding(finding);
    if (unknownDatum)
      this.intake.finding(
        `Cairn does not know the datum ${quote(unknownDatum)}, and took such rows as WGS 84. If it is an older datum, they may be off by some hundred metres.`,
      );
  }

  private describe(): void {
    const { intake, sheet } = this;
    const { headerRow, titleRows, headers, isOwn } = this.table;
    const { pointFormat } = this.file.options;
    if (pointFormat) intake.finding(`The table has no header, and was read as ${pointFormat}.`);
    else if (!headerRow) intake.finding('The table has no header, so its columns are numbered.');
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

  private add(
    row: Row,
    spot: Spot,
    [lon, lat]: LonLat,
    readContent: ContentReader,
    ids: IdSet,
  ): void {
    const { intake, sheet, table } = this;
    const where = sheet.where(row.line);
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
    const gap = this.usedColumns.find((column) => cellAt(row, column) === '');
    const place = this.placeOf(row);
    if (place !== this.place)
      repair(
        `The position was taken from ${nameColumns(place, table)}, as the usual columns are empty.`,
      );
    else if (gap !== undefined)
      repair(`The position was read without ${quote(table.headers[gap] ?? '')}, which is empty.`);
    if (row.doubt && !(table.isOwn && sheet.name === undefined)) repair(row.doubt);
    const draft = (): Draft => {
      const taken = spot.hasMore && !spot.shape ? [] : this.usedColumns;
      const own = { ...readContent(row, taken, repair), where, lat, lon };
      return sheet.complete?.(own, row.line) ?? own;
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
