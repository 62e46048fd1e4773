import { parseTime } from '../../../formats/records/time';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const MONTH_NAME = String.raw`(?<month>${MONTHS.join('|')})[a-z]*\.?`;

/** As Ruby reads them: where the year comes last, the day comes first, whatever parts them. */
const DATES = [
  String.raw`(?<year>\d{4})[-./](?<month>\d\d?)[-./](?<day>\d\d?)`,
  String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)`,
  String.raw`(?<day>\d\d?)[-./](?<month>\d\d?)[-./](?<year>\d{4})`,
  String.raw`${DAY}\.?[- ]${MONTH_NAME},?[- ](?<year>\d{4})`,
  String.raw`${MONTH_NAME} ${DAY},? (?<year>\d{4})`,
].map(
  (date) => new RegExp(String.raw`^(?:[a-z]{3,9},? )??${date}(?:(?:T|,? )(?<clock>.+))?$`, 'i'),
);

const pad = (digits: string): string => digits.padStart(2, '0');

function withYearFirst(text: string): string {
  const parts = DATES.map((date) => date.exec(text)?.groups).find(Boolean);
  if (!parts) return text;
  const { year = '', month = '', day = '', clock = '00:00' } = parts;
  const number = MONTHS.indexOf(month.toLowerCase()) + 1 || Number(month);
  const time = clock.replace(/^(\d\d)(\d\d)(\d\d)/, '$1:$2:$3').replace(/^\d:/, '0$&');
  return `${year}-${pad(String(number))}-${pad(day)}T${time}`;
}

/** A time in a query, in the spellings that openstreetmap.org takes. UTC without a zone; NaN if it is none. */
export function readTime(text: string): number {
  const time = [text, withYearFirst(text.trim())].map(parseTime).find(Number.isFinite) ?? NaN;
  if (!Number.isNaN(time) || !/\d \p{L}{3,9} \d{4}\b/u.test(text)) return time;
  // As in RSS and HTTP. Without a zone, Date would take the server's.
  return Date.parse(/(GMT|UTC|Z|[+-]\d{4})$/.test(text) ? text : `${text} UTC`);
}
