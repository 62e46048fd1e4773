import type { Quality } from '../../shared/gps/fix';
import { fromDegrees, isOnGlobe, type Position } from '../../shared/notes/position';
import type { Frame } from './frames';

/** What one sentence tells. An empty field is undefined, never 0. */
export interface Facts {
  /** Milliseconds since midnight UTC. */
  time?: number;
  /** That midnight, in milliseconds since 1970. */
  day?: number;
  position?: Position;
  /** It is a sentence for positions, and has no valid one. */
  isVoid?: true;
  quality?: Quality;
  /** The coarser quality of RMC and GLL. */
  mode?: Quality;
  is2d?: boolean;
  satellites?: number;
  hdop?: number;
  error?: number;
  altitude?: number;
  speed?: number;
  heading?: number;
}

type Fields = Frame['fields'];

const KNOT = 1852 / 3600;

const GGA_QUALITIES: Partial<Record<number, Quality>> = {
  1: 'gps',
  2: 'dgps',
  3: 'gps',
  4: 'rtk',
  5: 'rtk-float',
  6: 'dead-reckoning',
  7: 'manual',
  8: 'simulated',
  9: 'dgps',
};

/** The best first, because GNS gives a letter for each constellation. */
const MODES: readonly (readonly [letter: string, Quality])[] = [
  ['R', 'rtk'],
  ['F', 'rtk-float'],
  ['D', 'dgps'],
  ['P', 'gps'],
  ['A', 'gps'],
  ['E', 'dead-reckoning'],
  ['M', 'manual'],
  ['S', 'simulated'],
];

const modeOf = (letters = ''): Quality | undefined =>
  MODES.find(([letter]) => letters.includes(letter))?.[1];

/** Before NMEA 2.3 there is a status and no mode. */
const modeWithStatus = (status?: string, letter?: string): Quality | undefined =>
  status === 'A' && letter !== 'N' ? (modeOf(letter) ?? 'gps') : undefined;

const numberOf = (text = ''): number | undefined =>
  /^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : undefined;

function timeOf(text = ''): number | undefined {
  const parts = /^([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)$/.exec(text);
  if (!parts) return undefined;
  return Math.round((Number(parts[1]) * 3600 + Number(parts[2]) * 60 + Number(parts[3])) * 1000);
}

function dayOf(ddmmyy = ''): number | undefined {
  const parts = /^(\d\d)(\d\d)(\d\d|(?:19|20)\d\d)$/.exec(ddmmyy);
  if (!parts) return undefined;
  const [day = 0, month = 0, year = 0] = parts.slice(1).map(Number);
  // GPS began in 1980.
  const date = new Date(Date.UTC(year < 80 ? year + 2000 : year, month - 1, day));
  return date.getUTCMonth() === month - 1 ? date.getTime() : undefined;
}

function degreesOf(text: string | undefined, letter = '', hemispheres: string): number {
  const value = numberOf(text) ?? NaN;
  const side = letter.length === 1 ? hemispheres.indexOf(letter.toUpperCase()) : -1;
  // Some receivers round 59.99999 minutes up to 60.
  if (side < 0 || value < 0 || value % 100 > 60) return NaN;
  return (Math.floor(value / 100) + (value % 100) / 60) * (side === 0 ? 1 : -1);
}

/** Gives `facts` only with a valid position: without a fix, receivers repeat old values or make some up. */
function located(fields: Fields, at: number, facts: Facts): Facts {
  const [lat, north, lon, east] = fields.slice(at);
  const position = fromDegrees(degreesOf(lat, north, 'NS'), degreesOf(lon, east, 'EW'));
  const isPlace = isOnGlobe(position) && (position.lat !== 0 || position.lon !== 0);
  return isPlace && (facts.quality ?? facts.mode) ? { ...facts, position } : { isVoid: true };
}

const inMetres = (knots: number | undefined): number | undefined => knots && knots * KNOT;

const withQuality = (f: Fields, quality: Quality | undefined): Facts => ({
  time: timeOf(f[1]),
  satellites: numberOf(f[7]),
  ...located(f, 2, { quality, hdop: numberOf(f[8]), altitude: numberOf(f[9]) }),
});

/** With the fewest fields that a whole one has, which is all that vouches for it without a checksum. */
const TYPES: Partial<Record<string, readonly [fields: number, read: (f: Fields) => Facts]>> = {
  GGA: [13, (f) => withQuality(f, GGA_QUALITIES[numberOf(f[6]) ?? 0])],
  GNS: [13, (f) => withQuality(f, modeOf(f[6]))],
  RMC: [
    11,
    (f) => ({
      time: timeOf(f[1]),
      ...located(f, 3, {
        mode: modeWithStatus(f[2], f[12]),
        speed: inMetres(numberOf(f[7])),
        heading: numberOf(f[8]),
        day: dayOf(f[9]),
      }),
    }),
  ],
  GLL: [
    5,
    (f) => ({
      time: timeOf(f[5]),
      // The oldest form ends with the position.
      ...located(f, 1, { mode: f.length === 5 ? 'gps' : modeWithStatus(f[6], f[7]) }),
    }),
  ],
  GSA: [
    18,
    (f) => (f[2] === '2' || f[2] === '3' ? { is2d: f[2] === '2', hdop: numberOf(f[16]) } : {}),
  ],
  GST: [
    9,
    (f) => ({
      time: timeOf(f[1]),
      error: Math.hypot(numberOf(f[6]) ?? NaN, numberOf(f[7]) ?? NaN) || undefined,
    }),
  ],
  VTG: [
    9,
    (f) => (f[2] === 'T' ? { heading: numberOf(f[1]), speed: inMetres(numberOf(f[5])) } : {}),
  ],
  ZDA: [6, (f) => ({ time: timeOf(f[1]), day: dayOf(f.slice(2, 5).join('')) })],
  PGRME: [7, (f) => ({ error: numberOf(f[1]) })],
};

/** Undefined for a sentence that says nothing about the fix, or is cut short. */
export function readSentence({ fields, hasChecksum }: Frame): Facts | undefined {
  const [address = ''] = fields;
  // A maker's own sentences begin with P, so Garmin's PGRMC is no RMC.
  const type = TYPES[address.startsWith('P') ? address : address.slice(2)];
  return type && (hasChecksum || fields.length >= type[0]) ? type[1](fields) : undefined;
}
