import type { Comparator } from './syntax';

export function compare<T extends number | string>(
  left: T,
  comparator: Comparator,
  right: T,
): boolean {
  if (comparator === '=') return left === right;
  return left === right ? comparator.endsWith('=') : left < right === comparator.startsWith('<');
}

/** NaN unless the whole text is a plain decimal number. */
export const toNumber = (text: string): number =>
  /^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(text) ? Number(text) : NaN;

export function splitComparator(text: string): [Comparator, string] {
  const sign = /^(<=|>=|[<>=])/.exec(text)?.[0] ?? '';
  return [(sign || '=') as Comparator, text.slice(sign.length)];
}

const HOUR = 3_600_000;
const UNITS: Readonly<Record<string, number>> = {
  h: HOUR,
  d: 24 * HOUR,
  w: 7 * 24 * HOUR,
  y: 365.25 * 24 * HOUR,
};

/** A test of times for `>2026-01-01`, `2026-03` or `<7d`; null if the text is none of those. */
export function timeTest(text: string, now: number): ((time: number) => boolean) | null {
  const [comparator, operand] = splitComparator(text);
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([hdwy])$/.exec(operand) ?? [];
  if (amount) {
    const age = Number(amount) * (UNITS[unit] ?? 0);
    return (time) => compare(now - time, comparator === '=' ? '<=' : comparator, age);
  }
  const period = periodOf(operand);
  if (!period) return null;
  const [start, end] = period;
  return (time) => compare(time < start ? -1 : Number(time >= end), comparator, 0);
}

/** A year, a month or a day in the local time zone, from its start to the next one's. */
function periodOf(text: string): [start: number, end: number] | null {
  if (!/^\d{4}(-\d\d){0,2}$/.test(text)) return null;
  const given = text.split('-').map(Number);
  const dateOf = ([year = 0, month = 1, day = 1]: number[]): Date => new Date(year, month - 1, day);
  const start = dateOf(given);
  const actual = [start.getFullYear(), start.getMonth() + 1, start.getDate()];
  if (given.some((part, index) => part !== actual[index])) return null;
  return [start.getTime(), dateOf(given.with(-1, (given.at(-1) ?? 0) + 1)).getTime()];
}
