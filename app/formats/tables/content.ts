import { REVISION } from '../../shared/exchange/revision';
import { tagField, type Field } from '../../shared/notes/fields';
import type { Tag } from '../../shared/notes/tags';
import {
  checkExportVersion,
  quote,
  type Draft,
  type DraftEvent,
  type Repair,
} from '../records/draft';
import { isUuid } from '../records/ids';
import { parseDate, type DateOrder } from './columns/dates';
import { unnamedColumn } from './columns/header';
import {
  CELL_LENGTH,
  continuationColumn,
  isOwnColumn,
  keyForColumn,
  ownName,
  unguard,
  type OwnColumn,
} from './columns/own';
import { statusOf, type Roles } from './columns/roles';
import { cellAt, isFilled, type Row } from './sheet';

/** What a row says apart from its position. */
export type Content = Omit<Draft, 'where' | 'lat' | 'lon'>;

/** `taken` are the columns that the position has used up. */
export type ContentReader = (row: Row, taken: readonly number[], repair: Repair) => Content;

export interface Columns {
  readonly headers: readonly string[];
  readonly roles: Roles;
  readonly dateOrder: DateOrder;
}

/** A cell that does not suit its column's role stays a tag. */
export function foreignContent(
  { headers, roles, dateOrder }: Columns,
  identity?: (cell: string) => string | undefined,
): ContentReader {
  return (row, taken, repair) => {
    const used = [...taken];
    const take = (column: number | undefined): string | undefined => {
      if (column !== undefined) used.push(column);
      return cellAt(row, column) || undefined;
    };
    const takeAs = <T>(kind: string, column: number | undefined, parse: (cell: string) => T): T => {
      const cell = cellAt(row, column);
      const value = parse(cell);
      if (value !== undefined) take(column);
      else if (cell !== '') repair(`${quote(cell)} is not a ${kind}, and was kept as a tag.`);
      return value;
    };
    const date = (cell: string): string | undefined => parseDate(cell, dateOrder);
    const text = take(roles.description) ?? cellAt(row, roles.name);
    const events: DraftEvent[] = [{ action: 'opened', text, name: take(roles.author) }];
    const status = takeAs('status', roles.status, statusOf);
    const createdAt = takeAs('date', roles.created, date);
    const at = (status ?? 'closed') === 'closed' && takeAs('date', roles.closedAt, date);
    if (at)
      events.push({
        action: 'closed',
        at,
        text: take(roles.closingText) ?? '',
        name: take(roles.closedBy),
      });
    const source = identity?.(cellAt(row, roles.id));
    if (source?.startsWith('osm:')) take(roles.id);
    const tags: Tag[] = [];
    row.cells.forEach((cell, column) => {
      if (isFilled(cell) && !used.includes(column))
        tags.push([headers[column] ?? unnamedColumn(column), cell.trim()]);
    });
    return { source, status, createdAt, tags, events };
  };
}

/** A row of a sheet that Cairn exported, and that may have been edited since. */
export function ownContent({ headers, roles, dateOrder }: Columns, isCsv: boolean): ContentReader {
  const names = headers.map(ownName);
  const columnOf = (name: OwnColumn): number => names.indexOf(name);
  const [idColumn, versionColumn] = [columnOf('cairn_id'), columnOf('cairn_version')];
  const [sourceColumn, formatColumn] = [columnOf('cairn_source'), columnOf('cairn_format')];
  const withRole = new Set(Object.values(roles));
  const keys = headers.map((header, column) =>
    isOwnColumn(header) || withRole.has(column) ? undefined : keyForColumn(header),
  );
  const tagFields = keys.flatMap((key) => (key === undefined ? [] : [tagField(key)]));
  const pieces = roles.description === undefined ? [] : [roles.description];
  while (pieces.length > 0 && names.includes(continuationColumn(pieces.length)))
    pieces.push(names.indexOf(continuationColumn(pieces.length)));
  // Rows share their list of fields, of which there are only four.
  const fieldLists = new Map<string, Field[]>();

  return (row, taken, repair) => {
    const text = (column: number | undefined): string => unguard(row.cells[column ?? -1] ?? '');
    const date = (column: number | undefined): string | undefined =>
      parseDate(cellAt(row, column), dateOrder) ?? cellAt(row, column);
    const format = cellAt(row, formatColumn).replace(',', '.');
    if (Number(format) > 0) checkExportVersion(format);

    const tags: Tag[] = [];
    row.cells.forEach((cell, column) => {
      const key = column < keys.length ? keys[column] : unnamedColumn(column);
      if (key !== undefined && cell !== '' && !taken.includes(column))
        tags.push([key, unguard(cell)]);
    });
    const status = statusOf(cellAt(row, roles.status));
    if (!status && cellAt(row, roles.status) !== '')
      repair(
        `The status ${quote(cellAt(row, roles.status))} is not open, closed or hidden, and was left out.`,
      );
    const description = pieces.map(text);
    const id = cellAt(row, idColumn);
    const content: Content = {
      id,
      source: (isUuid(id) && text(sourceColumn)) || undefined,
      status,
      createdAt: date(roles.created),
      closedAt: date(roles.closedAt),
      tags,
      events: [
        { action: 'opened', text: description.join(''), name: text(roles.author) || undefined },
      ],
    };

    const revision = cellAt(row, versionColumn).replace(/[.,]0+$/, '');
    if (!isUuid(id) || revision === '') return content;
    if (!REVISION.test(revision)) {
      repair(`The version ${quote(revision)} is not Cairn’s, so the row can only add to its note.`);
      return content;
    }
    // A full last piece means that the column with the rest was deleted.
    const isWhole = (description.at(-1)?.length ?? Infinity) < CELL_LENGTH - 1;
    const basic: Field[] = ['position'];
    if (isWhole) basic.push('description');
    if (status) basic.push('status');
    const fields = fieldLists.get(basic.join()) ?? [...basic, ...tagFields];
    fieldLists.set(basic.join(), fields);
    return { ...content, row: { revision, fields, ...(isCsv && { mayBeRespelled: true }) } };
  };
}
