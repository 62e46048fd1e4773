import { parseDecimal } from '../records/draft';

/** Longitude, latitude and perhaps a height. */
export type Tuple = readonly number[];

/** How many whole numbers a tuple with decimal commas falls into, and which of them are fractions. */
const FRACTIONS: Readonly<Partial<Record<number, readonly (readonly number[])[]>>> = {
  3: [[], [1], [2]],
  4: [[1, 3], [1], [2], [3]],
  5: [
    [1, 3],
    [1, 4],
    [2, 4],
  ],
  6: [[1, 3, 5]],
};
const WHOLE = /^[+-]?\d+$/;
const MAX_HEIGHT = 100_000;

const partsOf = (text: string): string[] => text.split(/[\s,;]+/).filter((part) => part !== '');

const areWhole = (parts: readonly string[]): boolean => parts.every((part) => WHOLE.test(part));

const fitsGlobe = ([x = NaN, y = NaN, height = 0]: Tuple): boolean =>
  Math.abs(x) <= 180 && Math.abs(y) <= 90 && Math.abs(height) < MAX_HEIGHT;

/** Each way to put the fractions back on their numbers, the likeliest first. */
function readingsOf(parts: readonly string[]): Tuple[] {
  return (FRACTIONS[parts.length] ?? []).flatMap((fractions) => {
    const isSound = parts.every((part, index) =>
      fractions.includes(index) ? /^\d/.test(part) : !/^-?0\d/.test(part),
    );
    const text = parts.map((part, index) => (fractions.includes(index) ? '.' : ' ') + part);
    return isSound ? [text.join('').trim().split(' ').map(Number)] : [];
  });
}

function inGroups<T>(items: readonly T[], size: number): T[][] {
  const length = items.length % size === 0 ? items.length / size : 0;
  return Array.from({ length }, (_, index) => items.slice(index * size, (index + 1) * size));
}

/** Heights taken for degrees, or fractions for whole numbers, make a path jump about. */
const jumpsIn = (path: readonly Tuple[]): number =>
  path.reduce((sum, [x = NaN, y = NaN], index) => {
    const [lastX = x, lastY = y] = path[index - 1] ?? [];
    return sum + Math.hypot(x - lastX, y - lastY);
  }, 0) /
  (path.length - 1);

/**
 * KML wants `lon,lat,height` with spaces between the tuples. Programs also write spaces within a
 * tuple, commas between tuples, and the decimal commas of their user's language.
 */
export class Coordinates {
  /** The most parts that a point with decimal commas has had. */
  private mostParts = 0;

  /** `head` is the start of the document, which shows its habits before the first point is read. */
  constructor(
    head: string,
    private readonly finding: (sentence: string) => void,
  ) {
    for (const [, text = ''] of head.matchAll(/Point\b[^]{0,200}?coordinates>([^<]{1,99})</g)) {
      const parts = partsOf(text);
      if (parts.length > 3 && parts.length < 7 && areWhole(parts))
        this.mostParts = Math.max(this.mostParts, parts.length);
    }
  }

  /** Empty if the text is not one position, or could be several different ones. */
  point(text: string): Tuple {
    const words = text.trim().split(/\s*;\s*|,?\s+/);
    if (words.length > 1 && words.every((word) => word === words[0] && word.includes(',')))
      return this.point(words[0] ?? '');
    if (/(^|,)\s*,\s*\S/.test(text)) return [];
    const parts = partsOf(text);
    const isPlain = parts.length < 3 || (parts.length === 3 && this.mostParts === 0);
    if (!areWhole(parts) || (isPlain && words.length !== 2))
      return parts.length > 3 ? [] : parts.map((part) => parseDecimal(part));
    // Spaces or semicolons between the numbers leave no doubt about the commas within them.
    const isParted = words.length === 2 || words.length === 3;
    const parted = isParted ? words.map((word) => parseDecimal(word)) : [NaN];
    const tuple = parted.some(Number.isNaN) ? this.joined(parts) : parted;
    if (tuple.length > 0 && tuple.length < parts.length) this.foundDecimalCommas();
    return tuple;
  }

  path(text: string): Tuple[] {
    const words = text.trim().replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').split(' ').map(partsOf);
    const parts = words.flat();
    const isWhole = areWhole(parts);
    const isTuple = ({ length }: readonly string[]): boolean =>
      length > 1 && length < (isWhole ? 7 : 4);
    if (words.length > 1 && words.every(isTuple) && !isWhole) return words.map(toNumbers);
    if (words.length > 1 && words.every(isTuple)) {
      if (words.some(({ length }) => length > 3))
        return words.map((word) => this.point(word.join()));
      if (this.mostParts === 0) return words.map(toNumbers);
    }
    const sizes = isWhole ? [2, 3, 4, 5, 6] : [2, 3];
    const paths = sizes
      .map((size) =>
        inGroups(parts, size).map((group) =>
          size > 3 ? (readingsOf(group)[0] ?? []) : toNumbers(group),
        ),
      )
      .filter((path) => jumpsIn(path) >= 0 && path.length > 1);
    const [best = [this.point(text)]] = paths.sort((a, b) => jumpsIn(a) - jumpsIn(b));
    if (best.length * 3 < parts.length) this.foundDecimalCommas();
    return best;
  }

  /** A number without a fraction leaves fewer parts than its neighbours have, and may be any of them. */
  private joined(parts: readonly string[]): Tuple {
    const readings = readingsOf(parts);
    const fitting = readings.filter(fitsGlobe);
    const isShort = parts.length < Math.min(this.mostParts, 5);
    if (parts.length < 7) this.mostParts = Math.max(this.mostParts, parts.length);
    if (!isShort) return fitting[0] ?? readings[0] ?? [];
    const places = new Set(fitting.map((tuple) => tuple.slice(0, 2).join()));
    return places.size === 1 ? (fitting[0] ?? []) : [];
  }

  private foundDecimalCommas(): void {
    this.finding('The coordinates have decimal commas, so 14,25,46,5 was read as 14.25, 46.5.');
  }
}

const toNumbers = (parts: readonly string[]): Tuple => parts.map((part) => parseDecimal(part));
