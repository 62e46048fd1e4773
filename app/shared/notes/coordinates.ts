import { fromDegrees, isOnGlobe, type Position } from './position';

const NUMBER = String.raw`\d+(?:[.,]\d+)?`;
const ANGLE = new RegExp(
  String.raw`^([NSEW])?\s*([+-])?\s*(${NUMBER})(?:(?:\s*[°d:]\s*|\s+)(?:(${NUMBER})(?:(?:\s*[':]\s*|\s+)(?:(${NUMBER})\s*"?)?)?)?)?\s*([NSEW])?$`,
  'i',
);

export interface Angle {
  readonly degrees: number;
  /** Known when a hemisphere letter was given. */
  readonly axis?: 'lat' | 'lon';
}

const normalise = (text: string): string =>
  text
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[º˚]|deg(?:rees?)?\b/gi, '°')
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/[−–‐‑‒]/g, '-')
    .replace(/\s+/g, ' ')
    .trim();

/** Reads decimal degrees, or degrees with minutes and seconds, signed or with a hemisphere letter. */
export function parseAngle(text: string): Angle | null {
  const match = ANGLE.exec(normalise(text));
  if (!match) return null;
  const [, leading, sign, ...rest] = match as (string | undefined)[];
  const trailing = rest.pop();
  const given = rest.filter((part) => part !== undefined);
  const [degrees = 0, minutes = 0, seconds = 0] = given.map((part) =>
    Number(part.replace(',', '.')),
  );
  const hemisphere = (leading ?? trailing)?.toUpperCase();
  const fractionTooEarly = given.slice(0, -1).some((part) => /[.,]/.test(part));
  if ((leading && trailing) || (hemisphere && sign) || fractionTooEarly) return null;
  if (minutes >= 60 || seconds >= 60) return null;

  const size = degrees + minutes / 60 + seconds / 3600;
  const negative = sign === '-' || hemisphere === 'S' || hemisphere === 'W';
  const axis = hemisphere && ('NS'.includes(hemisphere) ? 'lat' : 'lon');
  return { degrees: negative ? -size : size, axis: axis || undefined };
}

const HOW = 'Type latitude, then longitude, such as 46.0511, 14.5051 or 46°03′04″N 14°30′18″E.';

/** Reads a typed position: latitude first, unless letters say otherwise. Returns the fault as text. */
export function parsePosition(typed: string): Position | string {
  const text = normalise(typed).replace(/^geo:|^\(|\)$/g, '');
  if (text.length > 100) return HOW;
  // The clearest separator that gives a reading decides; among equals, two readings are one too many.
  for (const separator of [/[;/]|, /g, /,/g, / |(?<=[NSEW])|(?=[NSEW])/gi]) {
    const readings = new Map<string, Position>();
    for (const { index, 0: gap } of text.matchAll(separator)) {
      const position = pairUp(
        parseAngle(text.slice(0, index)),
        parseAngle(text.slice(index + gap.length)),
      );
      if (position) readings.set(`${position.lat},${position.lon}`, position);
    }
    const [position, ...others] = readings.values();
    if (!position) continue;
    if (others.length > 0)
      return 'That can be read in two ways. Put a semicolon between latitude and longitude.';
    return isOnGlobe(position)
      ? position
      : 'Latitude runs from −90 to 90 and longitude from −180 to 180.';
  }
  return HOW;
}

function pairUp(first: Angle | null, second: Angle | null): Position | null {
  if (!first || !second || Boolean(first.axis) !== Boolean(second.axis)) return null;
  if (first.axis && first.axis === second.axis) return null;
  return first.axis === 'lon'
    ? fromDegrees(second.degrees, first.degrees)
    : fromDegrees(first.degrees, second.degrees);
}
