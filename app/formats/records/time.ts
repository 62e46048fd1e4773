const TIME =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(?:Z|UTC|GMT|([+-])(\d\d):?([0-5]\d)?)?$/i;

/** Nearly every time in a large file looks like this, and cannot name a day that does not exist. */
const PLAIN_TIME =
  /^20\d\d-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?!02)(?:0[1-9]|1[0-2])-(?:29|30))T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\dZ$/;

const DAYS_TO_2000 = 10_957;
const DAYS_TO_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

const EARLIEST = Date.parse('0001-01-01T00:00:00Z');
const LATEST = Date.parse('9999-12-31T23:59:59.999Z');

/** Reads times that start with the year, as UTC unless they name an offset; NaN for any other. */
export function parseTime(text: string): number {
  if (PLAIN_TIME.test(text)) return parsePlainTime(text);
  const parts = TIME.exec(text.trim());
  if (!parts) return NaN;
  const [, year, month, day, hour = '00', minute = '00', second = '00', fraction = ''] = parts;
  const [sign, offsetHours = '00', offsetMinutes = '00'] = parts.slice(8);
  const date = [year, month, day].join('-');
  if (new Date(date).getUTCDate() !== Number(day)) return NaN;
  const clock = `${hour}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}`;
  const time = Date.parse(`${date}T${clock}${sign ?? '+'}${offsetHours}:${offsetMinutes}`);
  return time >= EARLIEST && time <= LATEST ? time : NaN;
}

/** Several times faster than `Date.parse`. From 2000 to 2099, every fourth year is a leap year. */
function parsePlainTime(text: string): number {
  const pair = (at: number): number =>
    (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
  const [year, month] = [pair(2), pair(5)];
  const leapDays = (year + (month > 2 ? 4 : 3)) >> 2;
  const days =
    DAYS_TO_2000 + year * 365 + leapDays + (DAYS_TO_MONTH[month - 1] ?? NaN) + pair(8) - 1;
  return (((days * 24 + pair(11)) * 60 + pair(14)) * 60 + pair(17)) * 1000;
}

/** ISO 8601 in UTC, with milliseconds only where there are some. */
export const formatTime = (time: number | undefined): string | undefined =>
  time === undefined ? undefined : new Date(time).toISOString().replace('.000Z', 'Z');
