import type { Notation } from '../../../shared/exchange/options';

/** The last two digits before the point count sixtieths. */
function unpack(number: number): number {
  const sixtieths = number % 100;
  return sixtieths < 60 ? Math.floor(number / 100) + sixtieths / 60 : NaN;
}

interface Way {
  readonly name: string;
  /** For a number without its sign. NaN if it cannot be one of these. */
  readonly toDegrees: (number: number) => number;
  /** In a header. */
  readonly hint: RegExp;
}

/** The ways in which degrees are packed into one number. */
export const PACKED: Record<Exclude<Notation, 'degrees'>, Way> = {
  ddmm: { name: 'degrees and minutes (DDMM.MMMM)', toDegrees: unpack, hint: /ddmm(?!ss)|nmea/i },
  ddmmss: {
    name: 'degrees, minutes and seconds (DDMMSS)',
    toDegrees: (number) => (number % 100 < 60 ? unpack(unpack(number)) : NaN),
    hint: /ddmmss/i,
  },
  e6: { name: 'millionths of a degree', toDegrees: (number) => number / 1e6, hint: /e_?6\b/i },
  e7: { name: 'ten-millionths of a degree', toDegrees: (number) => number / 1e7, hint: /e_?7\b/i },
};

export const inDegrees = (number: number, notation: Notation = 'degrees'): number =>
  notation === 'degrees'
    ? number
    : Math.sign(number) * PACKED[notation].toDegrees(Math.abs(number));
