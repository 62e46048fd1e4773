import { distanceBetween, isInside, type Bounds } from '../notes/geography';
import {
  countComments,
  createdAt,
  hasOpenConflict,
  STATUSES,
  updatedAt,
  type Note,
  type Trace,
} from '../notes/note';
import { fromDegrees, isOnGlobe } from '../notes/position';
import { linkOf } from '../osm/public-note';
import { isUnpublished } from '../osm/work';
import { compare, splitComparator, timeTest, toNumber } from './comparisons';
import type { Matcher, QueryContext } from './context';
import { fold } from './fold';
import type { FilterName } from './syntax';

/** Gives the filter's matcher, or says what its value should be. */
type Filter = (value: string, context: QueryContext) => Matcher | string;

/** The filters whose values are a fixed few. */
export const FILTER_VALUES: Partial<Record<FilterName, readonly string[]>> = {
  status: STATUSES,
  is: ['conflict', 'unsynced', 'osm', 'unpublished'],
  has: ['photo'],
  in: ['view'],
};

const APP_ONLY = 'This works only in the desktop app.';
const METRES: Readonly<Record<string, number>> = { m: 1, km: 1000, ft: 0.3048, mi: 1609.344 };
const PHOTO_KEY = /^(image|photo|panoramax|mapillary|wikimedia_commons)(:|$)/;
const PHOTO_LINK = /https?:\/\/\S{1,500}\.(jpe?g|png|webp)\b/;

const timeFilter =
  (timeOf: (note: Note) => number): Filter =>
  (value, { now }) => {
    const test = timeTest(value, now);
    return test
      ? (note) => test(timeOf(note))
      : 'Give a date such as >2026-01-31 or 2026-03, or an age such as <7d (h, d, w or y).';
  };

const countFilter =
  (countOf: (note: Note) => number): Filter =>
  (value) => {
    const [comparator, operand] = splitComparator(value);
    const count = toNumber(operand);
    return Number.isNaN(count)
      ? 'Give a number, such as 0 or >2.'
      : (note) => compare(countOf(note), comparator, count);
  };

const user: Filter = (value) => {
  if (!value) return 'Give a name, such as user:north-crew.';
  const wanted = fold(value);
  const known = new Map<string | undefined, boolean>([[undefined, false]]);
  const isWanted = (name: string | undefined): boolean => {
    if (!known.has(name)) known.set(name, fold(name ?? '') === wanted);
    return known.get(name) === true;
  };
  const isTheirs = ({ stamp, origin }: Trace): boolean =>
    isWanted(origin?.name) || isWanted(stamp.author);
  return (note) =>
    note.history.some(isTheirs) ||
    note.comments.some((comment) => !comment.withdrawn && isTheirs(comment));
};

/** Reads `west,south,east,north` in degrees. */
export function parseBounds(text: string): Bounds | undefined {
  const numbers = text.split(',').map((number) => toNumber(number.trim()));
  const [west = NaN, south = NaN, east = NaN, north = NaN] = numbers;
  const corners = [fromDegrees(south, west), fromDegrees(north, east)];
  const isValid = numbers.length === 4 && corners.every(isOnGlobe) && south <= north;
  return isValid ? [west, south, east, north] : undefined;
}

const bbox: Filter = (value) => {
  const bounds = parseBounds(value);
  return bounds
    ? (note) => isInside(note, bounds)
    : 'Give west,south,east,north in degrees, such as bbox:14.4,46,14.6,46.1.';
};

const near: Filter = (value) => {
  const [, lat = '', lon = '', amount = '', unit = 'm'] =
    /^([^,]+),([^,]+),([\d.]+)(m|km|ft|mi)?$/.exec(value) ?? [];
  const centre = fromDegrees(toNumber(lat), toNumber(lon));
  const reach = toNumber(amount) * (METRES[unit] ?? NaN);
  if (!isOnGlobe(centre) || Number.isNaN(reach))
    return 'Give latitude,longitude,distance, such as near:46.05,14.5,500m (m, km, ft or mi).';
  return (note) => distanceBetween(centre, note) <= reach;
};

export const FILTERS: Record<FilterName, Filter> = {
  status: (value) => (note) => note.status === value,
  user,
  created: timeFilter(createdAt),
  updated: timeFilter(updatedAt),
  comments: countFilter(countComments),
  version: countFilter((note) => note.version),
  is: (value, { desktop }) => {
    if (value === 'conflict') return hasOpenConflict;
    if (value === 'osm') return (note) => linkOf(note) !== undefined;
    if (value === 'unpublished') return isUnpublished;
    return desktop ? (_, slot) => desktop.isUnsynced(slot) : APP_ONLY;
  },
  has:
    (_, { textOf }) =>
    (note, slot) =>
      note.photos !== undefined ||
      note.tags.some(([key]) => PHOTO_KEY.test(key)) ||
      PHOTO_LINK.test(textOf(note, slot)),
  bbox,
  near,
  in: (_, { desktop }) => (desktop ? (note) => isInside(note, desktop.viewport) : APP_ONLY),
};
