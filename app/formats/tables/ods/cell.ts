import type { Attributes } from '../../text/xml';
import { spellingFor } from '../xlsx/numbers';

const plain = spellingFor('General', false);

function clockTime(duration: string): string | undefined {
  const parts = /^PT(\d+)H(\d+)M(\d+)(\.\d*[1-9])?[.0]*S$/.exec(duration);
  const padded = parts?.slice(1, 4).map((part) => part.padStart(2, '0'));
  return padded && padded.join(':') + (parts?.[4] ?? '');
}

/** A cell as it was typed, and never with fewer digits. `shown` is its text on the screen. */
export function spellCell(cell: Attributes, shown: string): string {
  const type = cell['office:value-type'];
  const value = Number(cell['office:value'] ?? NaN);
  if (type === 'boolean') return cell['office:boolean-value'] === 'true' ? 'TRUE' : 'FALSE';
  if (type === 'date') return cell['office:date-value']?.replace('T', ' ') ?? shown;
  // Degrees, minutes and seconds are commonly kept as a time with a degree sign.
  if (type === 'time' && !shown.includes('°'))
    return clockTime(cell['office:time-value'] ?? '') ?? shown;
  if (type === 'string' || Number.isNaN(value)) return cell['office:string-value'] ?? shown;
  if (type === 'percentage') return `${plain(value * 100)}%`;
  // Such as `007`, a postcode's `01234-5678`, or `1.50`.
  const isCode = /^0[\d -]+$/.test(shown) && Number(shown.replace(/\D/g, '')) === value;
  const hasZeros = /^-?\d+\.\d{1,9}$/.test(shown) && Number(shown) === value;
  return isCode || hasZeros ? shown : plain(value);
}
