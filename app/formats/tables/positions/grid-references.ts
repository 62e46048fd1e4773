import { inverse } from 'mgrs/dist/mgrs.js';
import type { Spot } from './cells';

/** A UTM zone as it is written. Its letter is a band of latitude, or N or S for a hemisphere. */
export interface Zone {
  readonly number: number;
  readonly letter?: string;
}

const BANDS = 'CDEFGHJKLMNPQRSTUVWX';
const ZONE =
  /^(?:utm)? ?(?:zone)? ?(-?\d\d?)(?:\.0)? ?(nor(?:th|te|d)|south|su[rld]|[C-HJ-NP-X])?$/i;

export function parseZone(text: string): Zone | undefined {
  const [, digits, letter = ''] = ZONE.exec(text) ?? [];
  const number = Math.abs(Number(digits));
  if (!(number >= 1 && number <= 60)) return undefined;
  const isSouth = Number(digits) < 0 || /^s./i.test(letter);
  return { number, letter: isSouth ? 'south' : letter[0]?.toUpperCase() };
}

/** Roughly, since a band is only told apart from its neighbours by a few hundred kilometres. */
function fitsBand(letter: string, northing: number): boolean {
  const middle = BANDS.indexOf(letter) * 8 - 76;
  const expected = middle * 111_000 + (middle < 0 ? 10_000_000 : 0);
  return Math.abs(northing - expected) < (letter === 'X' ? 1_000_000 : 550_000);
}

/** Undefined where the zone leaves it open: it has no letter, or an S that is a band here too. */
export function hemisphereOf({ letter }: Zone, northing: number): 'north' | 'south' | undefined {
  if (letter === undefined) return northing > 9_400_000 ? 'south' : undefined;
  if (letter === 'S') return fitsBand(letter, northing) ? undefined : 'south';
  return letter === 'south' || letter < 'N' ? 'south' : 'north';
}

/** A plot's number such as 12C is no zone. */
export const isOnZone = ({ letter = 'N' }: Zone, easting: number, northing: number): boolean =>
  easting > 0 &&
  easting < 1_200_000 &&
  northing >= 0 &&
  northing <= 10_000_000 &&
  (/^(N|S|south)$/.test(letter) || fitsBand(letter, northing));

const UTM =
  /^((?:utm ?)?\d\d? ?[a-z]*)[ ,/]+(?:E ?)?(0?\d{6}(?:\.\d+)?) ?m? ?E?[ ,/]+(?:N ?)?(\d{4,8}(?:\.\d+)?) ?m? ?N?$/i;
const MGRS = /^(\d\d?)([C-HJ-NP-X])([A-HJ-NP-Z][A-HJ-NP-V])((?:\d\d){2,5})$/;
const BRITISH = /^([HNOST])([A-HJ-Z])((?:\d\d){1,5})$/;
const TETRAD = /^([HNOST][A-HJ-Z])(\d)(\d)([A-NP-Z])$/;
const TETRAD_LETTERS = 'ABCDEFGHIJKLMNPQRSTUVWXYZ';
const SQUARE_LETTERS = 'ABCDEFGHJKLMNOPQRSTUVWXYZ';

/** The letters count in rows of five from the north-west: squares of 500 km, and in them of 100 km. */
function parseBritish([, major = '', minor = '', digits = '']: RegExpExecArray): Spot | null {
  const [outer, inner] = [SQUARE_LETTERS.indexOf(major), SQUARE_LETTERS.indexOf(minor)];
  const column = ((outer % 5) - 2) * 5 + (inner % 5);
  const row = 19 - Math.floor(outer / 5) * 5 - Math.floor(inner / 5);
  if (column > 6 || row > 12) return null;
  const metres = (part: string): number => Number(part.padEnd(5, '0'));
  const half = digits.length / 2;
  return {
    first: column * 100_000 + metres(digits.slice(0, half)),
    second: row * 100_000 + metres(digits.slice(half)),
    firstAxis: 'lon',
    isLettered: true,
    reference: 'British grid references',
    crs: 'EPSG:27700',
  };
}

/** Naturalists letter the squares of 2 km in one of 10 km, in columns from the south-west. */
function withoutTetrad(reference: string): string {
  const [, square, east = '', north = '', letter = ''] = TETRAD.exec(reference) ?? [];
  const at = TETRAD_LETTERS.indexOf(letter);
  return square ? `${square}${east}${Math.floor(at / 5) * 2}${north}${(at % 5) * 2}` : reference;
}

function parseMgrs([text, , band = '']: RegExpExecArray): Spot | null {
  try {
    const [first, second] = inverse(text);
    // The library takes any square, also one that does not lie in the band.
    if (Math.abs(second - (BANDS.indexOf(band) * 8 - 76)) > (band === 'X' ? 9 : 5)) return null;
    return { first, second, firstAxis: 'lon', isLettered: true, reference: 'MGRS references' };
  } catch {
    return null;
  }
}

/** MGRS, a British grid reference, or UTM with its zone. A square stands for its south-west corner. */
export function parseGridReference(cell: string): Spot | null {
  const [, zoneText = '', easting, northing] = UTM.exec(cell) ?? [];
  const zone = parseZone(zoneText);
  const [first, second] = [Number(easting), Number(northing)];
  if (zone && isOnZone(zone, first, second))
    return { first, second, firstAxis: 'lon', isLettered: true, zone };
  // Two groups of digits must be equally long, or the reference would be cut in the wrong place.
  const [, east, north] = /(?<!\d)(\d+)\s+(\d+)$/.exec(cell) ?? [];
  if (east?.length !== north?.length) return null;
  const packed = cell.replace(/\s+/g, '').toUpperCase();
  const [military, british] = [MGRS.exec(packed), BRITISH.exec(withoutTetrad(packed))];
  return military ? parseMgrs(military) : british && parseBritish(british);
}
