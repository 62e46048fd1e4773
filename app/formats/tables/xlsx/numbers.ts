import { format, getFormatDateInfo, isDateFormat } from 'numfmt';
import { serialToTime } from '../columns/dates';

export type Spelling = (value: number) => string;

/** A spreadsheet has 15 digits. What a file holds beyond them is the noise of binary fractions. */
const plain: Spelling = (value) => {
  const exact = Number.isSafeInteger(value) ? value : Number(value.toPrecision(15));
  const text = String(exact);
  return /e-[7-9]$/.test(text)
    ? exact
        .toFixed(20)
        .replace(/(?<=\.\d{16})\d+/, '')
        .replace(/0+$/, '')
    : text;
};

const LAST_SERIAL = 2_958_465 - 1462;

function dateSpelling(pattern: string, is1904: boolean): Spelling {
  const { year, month, day, hours } = getFormatDateInfo(pattern);
  return (value) => {
    if (value < 0 || value > LAST_SERIAL) return plain(value);
    if (!year && !month && !day && (value < 1 || pattern.includes('[')))
      return format('[hh]:mm:ss', value);
    const time = new Date(serialToTime(value, is1904)).toISOString();
    if (!hours && Number.isInteger(value)) return time.slice(0, 10);
    return time.replace('T', ' ').replace(/(\.000)?Z$/, '');
  };
}

/** How numbers in a format become text: as they were typed, and never with fewer digits. */
export function spellingFor(pattern: string, is1904: boolean): Spelling {
  try {
    // Degrees, minutes and seconds are commonly kept as hours with a degree sign.
    if (/^\[h+\].{0,3}°/i.test(pattern)) return (value) => plain(value * 24);
    if (isDateFormat(pattern)) return dateSpelling(pattern, is1904);
  } catch {
    return plain;
  }
  if (/^[0#.,]+ ?%$/.test(pattern)) return (value) => `${plain(value * 100)}%`;
  if (/^0+\.0+$/.test(pattern))
    return (value) => {
      const shown = format(pattern, value);
      return Number(shown) === Number(plain(value)) ? shown : plain(value);
    };
  // Such as `000` or a postcode's `00000-0000`.
  if (/^0(0|\\?[ -])*0$/.test(pattern))
    return (value) =>
      Number.isSafeInteger(value) ? format(pattern, value, { nbsp: false }) : plain(value);
  return plain;
}
