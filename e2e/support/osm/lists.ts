import { visibleThread, type Database, type OsmNote } from './database';
import { Refusal, type OsmRequest } from './http';

export interface Limits {
  maxLimit: number;
  maxArea: number;
}

type Params = OsmRequest['params'];
type Filter = (note: OsmNote) => boolean;
type TimeField = 'createdAt' | 'updatedAt';

const DAY = 86_400_000;

export const defaultLimit = ({ maxLimit }: Limits): number => Math.min(100, maxLimit);

const clamped = (text: string | undefined, most: number): number =>
  Math.min(most, Math.max(-most, Number.parseFloat(text ?? '') || 0));

function inBox(edges: (string | undefined)[], { maxArea }: Limits): Filter {
  if (edges.length !== 4 || edges.includes(undefined)) {
    throw new Refusal(
      400,
      'The parameter bbox is required, and must be of the form min_lon,min_lat,max_lon,max_lat',
    );
  }
  const [west, east] = [clamped(edges[0], 180), clamped(edges[2], 180)];
  const [south, north] = [clamped(edges[1], 90), clamped(edges[3], 90)];
  if (west > east || south > north) {
    throw new Refusal(400, 'The minimum longitude and latitude must not exceed the maximum');
  }
  if ((east - west) * (north - south) > maxArea) {
    throw new Refusal(400, `The maximum bbox size is ${maxArea}, and your request was too large`);
  }
  return ({ lon, lat }) => lon >= west && lon <= east && lat >= south && lat <= north;
}

function byStatus({ closed = '7' }: Params, now: number): Filter {
  const days = Number.parseInt(closed, 10) || 0;
  return ({ status, closedAt = 0 }) =>
    status === 'open' ||
    (status === 'closed' && (days < 0 || (days > 0 && closedAt > now - days * DAY)));
}

function byPerson({ display_name: name, user: id }: Params, database: Database): Filter {
  const person = database.users.find((user) =>
    name === undefined ? String(user.id) === id : user.name === name,
  );
  if (!person) throw new Refusal(400, `User ${name ?? id ?? ''} not known`);
  return (note) => visibleThread(note).some((entry) => entry.user === person);
}

/** A rough English stemmer: "benches" finds "bench", but "ben" does not. */
const stems = (text: string): string[] =>
  (text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).map((word) =>
    word
      .replace(/(?<=.{2})(?:ies|ied|y)$/, 'i')
      .replace(/(?<=.{3})(?:ings?|ed|es|e|(?<!s)s)$/, '')
      .replace(/([bdgmnprt])\1$/, '$1'),
  );

function byWords(query: string): Filter {
  const wanted = stems(query);
  return (note) =>
    wanted.length > 0 &&
    visibleThread(note).some(({ text }) => {
      const found = stems(text);
      return wanted.every((stem) => found.includes(stem));
    });
}

function parseTime(text: string): number {
  const zoneless = /^\d{4}-\d\d-\d\d[T ][\d:.]+$/.test(text);
  const time = Date.parse(zoneless ? `${text}Z` : text);
  if (Number.isNaN(time)) throw new Refusal(400, `Date ${text} is in a wrong format`);
  return time;
}

function byTime(from: string, { to, sort }: Params, now: number): Filter {
  const [first, last] = [parseTime(from), to === undefined ? now : parseTime(to)];
  // Not the default order's field: the update time counts only when asked for by name.
  const field = sort === 'updated_at' ? 'updatedAt' : 'createdAt';
  return (note) => note[field] >= first && note[field] <= last;
}

function limitOf({ limit }: Params, limits: Limits): number {
  if (limit === undefined) return defaultLimit(limits);
  const count = Number.parseInt(limit, 10);
  if (count >= 1 && count <= limits.maxLimit) return count;
  throw new Refusal(400, `Note limit must be between 1 and ${limits.maxLimit}`);
}

/** No order is promised within one second, so ties come repeatably but not by id. */
const tieRank = ({ id }: OsmNote): number => Math.imul(id, 0x9e3779b1);

function sorted(database: Database, filters: Filter[], by: TimeField, sign: 1 | -1): OsmNote[] {
  return [...database.notes.values()]
    .filter((note) => filters.every((passes) => passes(note)))
    .sort((a, b) => sign * (a[by] - b[by]) || tieRank(a) - tieRank(b));
}

/** GET /notes */
export function listNotes(params: Params, database: Database, limits: Limits): OsmNote[] {
  const edges = params.bbox?.split(',') ?? [params.l, params.b, params.r, params.t];
  const filters = [inBox(edges, limits), byStatus(params, database.clock.now())];
  return sorted(database, filters, 'updatedAt', -1).slice(0, limitOf(params, limits));
}

/** GET /notes/search */
export function searchNotes(params: Params, database: Database, limits: Limits): OsmNote[] {
  const now = database.clock.now();
  const filters = [byStatus(params, now)];
  if (params.bbox !== undefined) filters.push(inBox(params.bbox.split(','), limits));
  if (params.from !== undefined) filters.push(byTime(params.from, params, now));
  if ((params.display_name ?? params.user) !== undefined) filters.push(byPerson(params, database));
  if (params.q !== undefined) filters.push(byWords(params.q));
  const by = params.sort === 'created_at' ? 'createdAt' : 'updatedAt';
  const sign = params.order === 'oldest' ? 1 : -1;
  return sorted(database, filters, by, sign).slice(0, limitOf(params, limits));
}
