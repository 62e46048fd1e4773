import type { ImportOptions } from '../../../shared/exchange/options';
import { parseTime } from '../../records/time';
import { plainName } from './names';

export type DateOrder = NonNullable<ImportOptions['dateOrder']>;

const CLOCK =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([AP])\.?M\.?)? ?(?:Z|UTC|GMT)? ?(?:([+-])(\d\d?):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})(?:[-/.:年년] ?(\d\d?)[-/.:月월] ?(\d\d?)[.日일]?|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?$/;
const DAY_NAME =
  /^(?:\p{L}+\.?,? )?(\d\d?)(?:st|nd|rd|th|er|\.)?[ /-]?(?:de )?(\p{L}+)\.?,?[ /-]?(?:de )?(\d{4}|\d\d)$/u;
const NAME_DAY = /^(?:\p{L}+,? )?(\p{L}+)\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/u;

const LANGUAGES = ['en', 'de', 'fr', 'es', 'pt', 'it', 'nl', 'sv', 'ru', 'pl', 'tr', 'id'];
let monthNames: string[][] | undefined;

/** From its name, or a beginning of it that no other month shares. */
function monthOf(word: string): number {
  if (!monthNames) {
    const formats = LANGUAGES.map(
      (language) => new Intl.DateTimeFormat(language, { day: 'numeric', month: 'long' }),
    );
    monthNames = Array.from({ length: 12 }, (_, month) =>
      formats.flatMap((format) =>
        format
          .formatToParts(new Date(2001, month, 15))
          .flatMap(({ type, value }) => (type === 'month' ? [plainName(value)] : [])),
      ),
    );
  }
  const start = plainName(word).replace(/^mrz$/, 'marz');
  const [month = NaN, other] = monthNames.flatMap((names, index) =>
    start.length >= 3 && names.some((name) => name.startsWith(start)) ? [index + 1] : [],
  );
  return other === undefined ? month : NaN;
}

const two = (number: number | string | undefined): string => String(number ?? 0).padStart(2, '0');

function isoDay(text: string, order: DateOrder): string | undefined {
  const day = (year = '', month?: number | string, date?: string): string =>
    `${year.length === 2 ? (Number(year) < 69 ? '20' : '19') : ''}${year}-${two(month)}-${two(date)}`;
  let parts = YEAR_FIRST.exec(text);
  if (parts) return day(parts[1], parts[2] ?? parts[4], parts[3] ?? parts[5]);
  if ((parts = YEAR_LAST.exec(text)))
    return order === 'day-month'
      ? day(parts[4], parts[3], parts[1])
      : day(parts[4], parts[1], parts[3]);
  if ((parts = DAY_NAME.exec(text))) return day(parts[3], monthOf(parts[2] ?? ''), parts[1]);
  if ((parts = NAME_DAY.exec(text))) return day(parts[3], monthOf(parts[1] ?? ''), parts[2]);
  return undefined;
}

const DAY = 86_400_000;

/** A spreadsheet counts days from the end of 1899, or in old Mac workbooks from 1904. */
export const serialToTime = (serial: number, is1904 = false): number =>
  // Excel believes in 29 February 1900.
  Math.round((serial + (is1904 ? 1462 : serial < 60 ? 1 : 0) - 25_569) * DAY);

/** Counts of days, seconds or milliseconds, for the years from about 1980 to 2060. */
function fromCount(text: string): number {
  const count = Number(text.replace(',', '.'));
  if (count >= 29_000 && count < 60_000) return serialToTime(count);
  if (count >= 3e8 && count < 3e9) return Math.round(count * 1000);
  return count >= 3e11 && count < 3e12 ? count : NaN;
}

/** The time in a form that the intake reads, or undefined if the text is none. */
export function parseDate(cell: string, order: DateOrder): string | undefined {
  if (cell === '' || cell.length > 60) return undefined;
  if (!Number.isNaN(parseTime(cell))) return cell;
  const text = cell.normalize('NFKC').replace(/\s+/g, ' ');
  const counted = /^\d+([.,]\d+)?$/.test(text) ? fromCount(text) : NaN;
  if (!Number.isNaN(counted)) return new Date(counted).toISOString();
  const clock = CLOCK.exec(text);
  const day = isoDay(text.slice(0, clock?.index), order);
  if (!day) return undefined;
  const [, hours, minutes, seconds = '00', half, sign, offsetHours, offsetMinutes] = clock ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  const zone = sign ? `${sign}${two(offsetHours)}:${two(offsetMinutes)}` : '';
  const time = `${day}T${two(hour)}:${two(minutes)}:${seconds}${zone}`;
  return Number.isNaN(parseTime(time)) ? undefined : time;
}

interface Example {
  readonly where: string;
  readonly value: string;
}

/** What a whole column says about the order of day and month. */
export class DateSurvey {
  filled = 0;
  readable = 0;
  /** The first value that can be read only in that order. */
  readonly proof: Partial<Record<DateOrder, Example>> = {};
  /** The first value that can be read in both. */
  doubtful?: Example;
  /** Nobody writes the month first with full stops. */
  isDotted = true;
  hasLocalTimes = false;
  hasDayCounts = false;

  add(value: string, where: string): void {
    if (value === '') return;
    this.filled++;
    const dayFirst = parseDate(value, 'day-month');
    const monthFirst = dayFirst === value ? value : parseDate(value, 'month-day');
    const time = dayFirst ?? monthFirst;
    if (!time) return;
    this.readable++;
    this.hasDayCounts ||= /^\d{5}([.,]\d+)?$/.test(value);
    this.hasLocalTimes ||=
      value.includes(':') && !/(Z|UTC|GMT|:\d\d(\.\d+)? ?[+-][\d:]+)$/i.test(value);
    if (dayFirst === monthFirst) return;
    if (dayFirst && monthFirst) {
      this.doubtful ??= { where, value };
      this.isDotted &&= /^\d+\./.test(value);
    } else this.proof[dayFirst ? 'day-month' : 'month-day'] ??= { where, value };
  }

  /** Undefined if the values leave it open, or contradict each other. */
  get order(): DateOrder | undefined {
    const [proven, other] = Object.keys(this.proof) as DateOrder[];
    if (proven) return other ? undefined : proven;
    return this.doubtful && !this.isDotted ? undefined : 'day-month';
  }

  get fits(): boolean {
    return this.readable > 0 && this.readable >= this.filled * 0.8;
  }
}
