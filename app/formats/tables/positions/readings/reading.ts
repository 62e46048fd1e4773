import type { ImportOptions, Need } from '../../../../shared/exchange/options';
import { looksProjected } from '../../../records/crs';
import { findColumn } from '../../columns/names';
import type { Spot } from '../cells';
import type { Excerpt } from '../companions';
import { columnsOf, spotIn, type Place } from '../place';

/** Something that a table leaves open. `cause` gets one of its positions, with its line. */
export interface Doubt {
  readonly need: Need;
  readonly cause: (example: string) => string;
}

/** One full way to read a table's positions. */
export interface Reading {
  readonly place: Place;
  /** What sets it apart from others of the same columns: as options, and in words. */
  readonly answer: ImportOptions;
  readonly traits: readonly string[];
  /** How much likelier than those it is, before the values are weighed. */
  readonly lead: number;
  /** What to ask if another of the same columns fits as well. */
  readonly doubt?: Doubt;
  /** It goes against the headers or beyond them, and so can be offered but never taken. */
  readonly objection?: Doubt;
  readonly isSwapped?: boolean;
  /** Nothing but the values speaks for it, so nearly all must fit. */
  readonly isInferred?: boolean;
  /** For the report, if it is taken. */
  readonly findings: readonly Doubt['cause'][];
}

export interface Context extends Excerpt {
  readonly options: ImportOptions;
}

export const UNNAMED_GRID: Doubt = {
  need: 'crs',
  cause: (example) =>
    `The coordinates are not degrees (${example}), and no projected coordinate system (CRS) is named. Name it, such as EPSG:25832.`,
};

export const plainReading = (place: Place): Reading => ({
  place,
  answer: {},
  traits: [],
  lead: 0,
  findings: [],
});

/** What one answer to an open question changes in a reading. */
export type Twist = Partial<Omit<Reading, 'place'>> & { readonly place?: Partial<Place> };

/** Each question that a table can leave open. It gives the answers that the table and the user allow. */
export type Fork = (place: Place, context: Context) => Twist[] | Promise<Twist[]>;

export const AS_IT_IS: Twist[] = [{}];

export const spotsOf = (place: Place, { rows }: Excerpt): Spot[] =>
  rows.flatMap((row) => spotIn(row, place) ?? []);
export const areOnGrid = (spots: readonly Spot[]): boolean =>
  spots.filter(({ first, second }) => looksProjected(first, second)).length * 2 > spots.length;
export const headersOf = (place: Place, { headers }: Pick<Excerpt, 'headers'>): string[] =>
  columnsOf(place).map((column) => headers[column] ?? '');

/** The user's column for the role, none if they said so, and otherwise the one that was found. */
export function chosenOr(
  { headers, options }: Context,
  role: 'ns' | 'ew' | 'zone' | 'datum',
  found: number | undefined,
): number | undefined {
  const name = options.columns?.[role];
  return name === undefined ? found : findColumn(headers, name ?? '');
}
