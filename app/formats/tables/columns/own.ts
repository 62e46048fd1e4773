import type { ImportOptions } from '../../../shared/exchange/options';

/** The columns that Cairn's export gives a meaning. Tags stand between the two groups. */
export const LEADING_COLUMNS = ['description', 'status', 'latitude', 'longitude'] as const;
export const TRAILING_COLUMNS = [
  'created_at',
  'author',
  'closed_at',
  'cairn_thread',
  'cairn_source',
  'cairn_id',
  'cairn_version',
  'cairn_format',
] as const;

export type OwnColumn = (typeof LEADING_COLUMNS | typeof TRAILING_COLUMNS)[number];

const OWN = new Set<string>([...LEADING_COLUMNS, ...TRAILING_COLUMNS]);

/** Excel holds 32,767 characters in a cell. A longer description goes on in further columns. */
export const CELL_LENGTH = 32_000;
export const continuationColumn = (piece: number): string => `cairn_description_${piece + 1}`;

const PREFIX = 'tag:';

export const ownName = (header: string): string => header.trim().toLowerCase().replace(/ /g, '_');

export const isOwnColumn = (header: string): boolean =>
  OWN.has(ownName(header)) || /^cairn_description_\d+$/.test(ownName(header));

export const isOwnSheet = (headers: readonly string[]): boolean =>
  headers.some((header) => /^cairn_(id|version|format)$/.test(ownName(header)));

/** The prefix also protects a key that a spreadsheet would take for a formula, number or date. */
export const columnForKey = (key: string): string =>
  isOwnColumn(key) || /^(tag:|\P{L}|(wkt|true|false)$|\p{L}+[ -]\d+$)|\s$/iu.test(key)
    ? PREFIX + key
    : key;

export const keyForColumn = (header: string): string =>
  header.startsWith(PREFIX) ? header.slice(PREFIX.length) : header;

/** A tag such as `lat` must not be taken for the position. */
export const ownPlaceOptions = (options: ImportOptions): ImportOptions => ({
  ...options,
  columns: { lat: 'latitude', lon: 'longitude', ...options.columns },
});

const FORMULA = /^('*)(?=\s*[=+\-@＝＋－＠]|[\t\r])/;

/**
 * A guard is one apostrophe, which some spreadsheets keep and others drop. Apostrophes that belong
 * to the text are doubled, so that halving them gives the text back either way.
 */
export const doubleApostrophes = (text: string): string => text.replace(FORMULA, '$1$1');

export const guardFormula = (text: string): string =>
  FORMULA.test(text) && !/^-\d+(\.\d+)?$/.test(text) ? `'${doubleApostrophes(text)}` : text;

export const unguard = (cell: string): string =>
  cell.startsWith("'") ? cell.replace(FORMULA, (marks) => "'".repeat(marks.length >> 1)) : cell;
