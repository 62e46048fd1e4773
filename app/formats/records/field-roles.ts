import type { ImportOptions } from '../../shared/exchange/options';
import type { Tag } from '../../shared/notes/tags';
import { clockHeaderFor, joinTime } from '../tables/columns/clock';
import { DateSurvey, parseDate, type DateOrder } from '../tables/columns/dates';
import { columnsNamed, findColumn, ROLE_NAMES } from '../tables/columns/names';
import { statusOf } from '../tables/columns/roles';
import { quote, type Content } from './draft';
import { describeFields } from './fields';

const ROLES = ['created', 'author', 'status'] as const;
type Role = (typeof ROLES)[number];

const SAID: Record<Role, string> = {
  created: 'the opening time',
  author: 'the author',
  status: 'the status',
};

/**
 * Which fields of features hold the time, the author and the status. As in a table, both the name
 * and the values must suit the role, but only the first features are asked.
 */
export class FieldRoles {
  private readonly keys: Partial<Record<Role, string>> = {};
  private readonly clockKey?: string;
  private dateOrder: DateOrder = 'day-month';

  constructor(
    sample: readonly (readonly Tag[])[],
    private readonly options: ImportOptions,
    private readonly finding: (sentence: string) => void,
  ) {
    const values = new Map<string, string[]>();
    for (const [key, value] of sample.flat()) {
      const list = values.get(key) ?? [];
      if (value.trim() !== '' && list.push(value.trim()) === 1) values.set(key, list);
    }
    const names = [...values.keys()];
    for (const role of ROLES) {
      const chosen = options.columns?.[role];
      if (chosen === null) continue;
      const columns = chosen ? [findColumn(names, chosen)] : columnsNamed(names, ROLE_NAMES[role]);
      const key = columns
        .flatMap((column) => names[column ?? -1] ?? [])
        .find((name) => this.suits(role, name, values.get(name) ?? [], chosen !== undefined));
      if (key === undefined) continue;
      this.keys[role] = key;
      finding(`${quote(key)} was read as ${SAID[role]}.`);
    }
    this.clockKey = this.keys.created && clockHeaderFor(this.keys.created, names);
  }

  get hasAny(): boolean {
    return Object.keys(this.keys).length > 0;
  }

  /** A value that does not suit its field's role stays a tag. */
  describe(fields: readonly Tag[]): Pick<Content, 'tags' | 'events' | 'createdAt' | 'status'> {
    let rest = fields;
    const take = (role: Role, parse: (text: string) => string | undefined): string | undefined => {
      const field = rest.find(([key]) => key === this.keys[role]);
      const value = field && parse(field[1].trim());
      if (value) rest = rest.filter((other) => other !== field);
      return value || undefined;
    };
    const clock = fields.find(([key]) => key === this.clockKey);
    const joined = clock && take('created', (text) => joinTime(text, clock[1], this.dateOrder));
    if (joined) rest = rest.filter((field) => field !== clock);
    const createdAt = joined ?? take('created', (text) => parseDate(text, this.dateOrder));
    const name = take('author', (text) => text);
    const status = take('status', statusOf);
    const { tags, events } = describeFields(rest, { nested: true });
    return { tags, events: events.map((opening) => ({ ...opening, name })), createdAt, status };
  }

  private suits(role: Role, key: string, values: readonly string[], isChosen: boolean): boolean {
    if (role === 'author') return isChosen || values.every((value) => !/^[[{]/.test(value));
    if (role === 'status') return isChosen || values.every(statusOf);
    const dates = new DateSurvey();
    for (const value of values) dates.add(value, key);
    // Under `time` or `data`, a number such as 45000 is more likely a measurement.
    if (!isChosen && (!dates.fits || (dates.hasDayCounts && /^(time|data)$/i.test(key))))
      return false;
    const order = this.options.dateOrder ?? dates.order;
    if (!order) {
      this.finding(`${quote(key)} stays a tag: it does not show if the day or the month is first.`);
      return false;
    }
    this.dateOrder = order;
    if (dates.hasLocalTimes) this.finding('Times that name no time zone were read as UTC.');
    return true;
  }
}
