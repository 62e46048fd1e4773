import { hash } from 'node:crypto';
import type { ImportOptions } from '../../../shared/exchange/options';
import type { Status } from '../../../shared/notes/note';
import { FormatError } from '../../error';
import { quote } from '../../records/draft';
import { IdSet } from '../../records/id-set';
import { isUuid, osmSource } from '../../records/ids';
import { cellAt, type Row } from '../sheet';
import { DateSurvey, type DateOrder } from './dates';
import type { Table } from './header';
import { columnsNamed, findColumn, plainName, ROLE_NAMES } from './names';
import { ownName } from './own';

const CHOOSABLE = ['description', 'status', 'created', 'author', 'id'] as const;
type Choosable = (typeof CHOOSABLE)[number];
type Role = Choosable | 'name' | 'closedAt' | 'closedBy' | 'closingText';

/** The column for each role. */
export type Roles = Partial<Record<Role, number>>;

const STATUS_WORDS: readonly (readonly [RegExp, Status])[] = [
  [/^(open|opened|reopened|offen|ouverte?|abiert[oa]|abert[oa]|apert[oa])$/, 'open'],
  [/^(closed|resolved|geschlossen|erledigt|fermee?|cerrad[oa]|fechad[oa]|chius[oa])$/, 'closed'],
  [/^hidden$/, 'hidden'],
];

export function statusOf(cell: string): Status | undefined {
  const word = cell === '' ? '' : plainName(cell);
  return STATUS_WORDS.find(([words]) => words.test(word))?.[1];
}

function uuidIn(cell: string): string | undefined {
  const uuid = cell.replace(/^(urn:)?uuid:|^\{|\}$/gi, '');
  return isUuid(uuid) ? uuid.toLowerCase() : undefined;
}

/** What the values of a column with a promising header have been so far. */
class ColumnSurvey {
  filled = 0;
  statuses = 0;
  uniqueUuids = 0;
  wholeNumbers = 0;
  highest = 0;
  readonly dates = new DateSurvey();
  private uuids?: IdSet;

  constructor(readonly roles: Set<Role | 'osmId'>) {}

  add(cell: string, where: string): void {
    if (cell === '') return;
    const { roles } = this;
    this.filled++;
    if (roles.has('status') && statusOf(cell)) this.statuses++;
    if (roles.has('created') || roles.has('closedAt')) this.dates.add(cell, where);
    const uuid = roles.has('id') ? uuidIn(cell) : undefined;
    if (uuid && (this.uuids ??= new IdSet()).add(uuid)) this.uniqueUuids++;
    if (roles.has('osmId') && osmSource(cell)) {
      this.wholeNumbers++;
      this.highest = Math.max(this.highest, Number(cell));
    }
  }
}

const OWN_ROLES = {
  description: 'description',
  status: 'status',
  created: 'created_at',
  author: 'author',
  closedAt: 'closed_at',
  id: 'cairn_id',
} as const;

/** Gives a column a role only if its header and all its values suit it, or the user says so. */
export class RoleSurvey {
  private readonly columns = new Map<number, ColumnSurvey>();
  private readonly candidates = new Map<Role | 'osmId', number[]>();
  private readonly chosen: Roles = {};
  /** A column that the user named and the table does not have. */
  readonly missing?: string;

  constructor(
    private readonly table: Table,
    private readonly options: ImportOptions,
    taken: readonly number[],
  ) {
    const { headers, isOwn } = table;
    for (const role of CHOOSABLE) {
      const name = options.columns?.[role];
      if (!name) continue;
      this.chosen[role] = findColumn(headers, name);
    }
    const used = new Set([...taken, ...Object.values(this.chosen)]);
    const given: Partial<Record<string, string | null>> = options.columns ?? {};
    const own: Partial<Record<string, string>> = OWN_ROLES;
    for (const role of Object.keys(ROLE_NAMES) as (keyof typeof ROLE_NAMES)[]) {
      const governing = role === 'osmId' ? 'id' : role;
      const named = isOwn
        ? headers.flatMap((header, column) => (ownName(header) === own[role] ? [column] : []))
        : columnsNamed(headers, ROLE_NAMES[role]);
      const chosen = this.chosen[governing];
      let columns = given[governing] === null ? [] : named.filter((column) => !used.has(column));
      if (chosen !== undefined)
        columns = role !== 'osmId' || named.includes(chosen) ? [chosen] : [];
      this.candidates.set(role, columns);
      for (const column of columns) {
        const survey = this.columns.get(column) ?? new ColumnSurvey(new Set());
        this.columns.set(column, survey);
        survey.roles.add(role);
      }
    }
  }

  add(row: Row, where: string): void {
    for (const [column, survey] of this.columns) survey.add(cellAt(row, column), where);
  }

  private first(
    role: Role | 'osmId',
    fits: (survey: ColumnSurvey, column: number) => boolean,
  ): number | undefined {
    return this.candidates.get(role)?.find((column) => {
      const survey = this.columns.get(column);
      return (
        this.table.isOwn || (survey !== undefined && survey.filled > 0 && fits(survey, column))
      );
    });
  }

  /** Any program may number its notes, so a plain `note_id` must also look like an OSM export. */
  private osmIdColumn(): number | undefined {
    const { headers } = this.table;
    const column = this.first('osmId', ({ filled, wholeNumbers }) => wholeNumbers === filled);
    if (column === undefined || /osm/i.test(headers[column] ?? '')) return column;
    const { filled = 0, highest = 0 } = this.columns.get(column) ?? {};
    const hasClosing = columnsNamed(headers, ROLE_NAMES.closedAt).length > 0;
    return hasClosing && highest > Math.max(100_000, filled * 2) ? column : undefined;
  }

  roles(): Roles {
    const any = (role: Role): number | undefined => this.first(role, () => true);
    const { chosen, options, table } = this;
    // Under `time` or `data`, a number such as 45000 is more likely a measurement.
    const holdsDates = ({ dates }: ColumnSurvey, column: number): boolean =>
      dates.fits && !(dates.hasDayCounts && /^(time|data)$/i.test(table.headers[column] ?? ''));
    const status = chosen.status ?? this.first('status', (one) => one.statuses === one.filled);
    const closedAt =
      options.columns?.status === null
        ? undefined
        : this.first('closedAt', (one) => one.dates.fits);
    return {
      description: chosen.description ?? any('description'),
      name: options.columns?.description === null ? undefined : any('name'),
      status,
      created: chosen.created ?? this.first('created', holdsDates),
      author: chosen.author ?? any('author'),
      id:
        chosen.id ??
        this.first('id', (one) => one.uniqueUuids === one.filled) ??
        this.osmIdColumn(),
      closedAt,
      closedBy: closedAt === undefined ? undefined : any('closedBy'),
      closingText: closedAt === undefined ? undefined : any('closingText'),
    };
  }

  /** Turns a cell of the id column into an identity that holds beyond the file. */
  identity(
    column: number,
    scope: string,
    finding: (text: string) => void,
  ): (cell: string) => string | undefined {
    const { headers } = this.table;
    const header = headers[column] ?? '';
    if (column === this.osmIdColumn()) {
      finding(`${quote(header)} was read as the ids of OpenStreetMap notes.`);
      return osmSource;
    }
    const mark = hash('sha1', JSON.stringify([scope, header, headers.toSorted()])).slice(0, 12);
    return (cell) => {
      const uuid = uuidIn(cell);
      if (uuid || cell === '') return uuid && `uuid:${uuid}`;
      finding(
        `${quote(header)} tells the notes apart in files that have this name and these columns.`,
      );
      return `table:${mark}:${cell.length > 100 ? hash('sha1', cell) : cell}`;
    };
  }

  /** Throws if the columns' values leave it open. */
  dateOrder({ created, closedAt }: Roles, finding: (text: string) => void): DateOrder {
    const surveys = [created, closedAt].flatMap(
      (column) => this.columns.get(column ?? -1)?.dates ?? [],
    );
    if (surveys.some(({ hasLocalTimes }) => hasLocalTimes))
      finding('Times that name no time zone were read as UTC.');
    if (this.options.dateOrder) return this.options.dateOrder;
    const [dayFirst, monthFirst] = (['day-month', 'month-day'] as const).map(
      (order) => surveys.find(({ proof }) => proof[order])?.proof[order],
    );
    const ask = (cause: string): FormatError =>
      new FormatError(`${cause} Say whether the day or the month comes first.`, {
        need: 'dateOrder',
      });
    if (dayFirst && monthFirst)
      throw ask(
        `The date ${quote(dayFirst.value)} at ${dayFirst.where} has the day first, but ${quote(monthFirst.value)} at ${monthFirst.where} has the month first.`,
      );
    const proof = dayFirst ?? monthFirst;
    const open = surveys.find(({ doubtful }) => doubtful);
    if (proof)
      finding(
        `Dates were read with the ${dayFirst ? 'day' : 'month'} first, as ${quote(proof.value)} at ${proof.where} shows.`,
      );
    else if (open?.doubtful) {
      const { value, where } = open.doubtful;
      if (!open.isDotted)
        throw ask(`The date ${quote(value)} at ${where} can be read in two ways.`);
      finding(`Dates with full stops, such as ${quote(value)}, were read with the day first.`);
    }
    return monthFirst ? 'month-day' : 'day-month';
  }
}
