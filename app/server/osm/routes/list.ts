import { z } from 'zod';
import type { Queries } from '../../database/tables';
import { ApiError } from '../../errors';
import { findNotes, type NoteQuery } from '../../notes/find';
import { findAccount } from '../../users/accounts';
import { readFeed } from '../feed';
import { ALL_FORMATS, notesDocument } from '../reply/documents';
import { notesSchema } from '../reply/shapes';
import { entryItem, rssDocument } from '../reply/syndication';
import { Viewer } from '../reply/view';
import { MAX_AREA, readArea } from '../request/area';
import type { Format } from '../request/format';
import { anyText, moment, numeric, whole } from '../request/values';
import { defineRoute, type ApiRoute, type Call, type Document } from '../route';

export const DEFAULT_LIMIT = 100;
export const MAX_LIMIT = 10_000;
const MAX_TAG_FILTERS = 20;
const MAX_QUERY_LENGTH = 1000;
const DAY = 86_400_000;

const NEWEST = { dateField: 'updated', sort: 'updated', order: 'newest' } as const;

const commonParams = z.object({
  bbox: z.string().optional().describe(`west,south,east,north; at most ${MAX_AREA} square degrees`),
  limit: whole(1, MAX_LIMIT).prefault(DEFAULT_LIMIT),
  closed: z
    .preprocess(
      (text) => (typeof text === 'string' ? parseInt(text) || 0 : text),
      z.number('must be a number of days'),
    )
    .prefault(7)
    .describe('Also notes closed in the last so many days; 0 for none, -1 for all'),
  tag: z
    .array(z.string())
    .max(MAX_TAG_FILTERS, `can be given at most ${MAX_TAG_FILTERS} times`)
    .prefault([])
    .describe('key, or key=value. A note must match all'),
});

const oldEdge = z.string().optional().describe('With the other three of l, b, r, t: an older bbox');
const listParams = commonParams.extend({ l: oldEdge, b: oldEdge, r: oldEdge, t: oldEdge });

const searchParams = commonParams.extend({
  q: z
    .string()
    .max(MAX_QUERY_LENGTH, `is longer than ${MAX_QUERY_LENGTH} characters`)
    .optional()
    .describe('Words that must all be in the description, or all in one comment'),
  display_name: anyText.optional().describe('Someone who wrote or edited in the note'),
  user: numeric(
    z
      .int('must be a user’s id')
      .min(0)
      .max(2 ** 31 - 1),
  ).optional(),
  from: moment.optional().describe('About creation, unless sort=updated_at is given'),
  to: moment.optional().describe('Now by default; ignored without from'),
  sort: z.string().optional().describe('updated_at (the default) or created_at'),
  order: z.string().prefault('newest').describe('newest or oldest'),
});

function tagFilter(filter: string): [string, string | null] {
  const at = filter.indexOf('=');
  return at < 0 ? [filter, null] : [filter.slice(0, at), filter.slice(at + 1)];
}

function commonQuery(
  { bbox, limit, closed, tag }: z.infer<typeof commonParams>,
  { environment }: Call,
): NoteQuery {
  const since = closed > 0 ? environment.now() - closed * DAY : 'never';
  return {
    ...NEWEST,
    boxes: bbox === undefined ? undefined : [readArea(bbox)],
    tags: tag.map(tagFilter),
    closedSince: closed < 0 ? 'always' : since,
    limit,
  };
}

/** A name may be one from an imported thread. An id is always this server's. */
async function personOf(
  db: Queries,
  { display_name: name, user: key }: z.infer<typeof searchParams>,
): Promise<NoteQuery['user']> {
  if (name !== undefined) {
    const isKnown =
      (await findAccount(db, { name })) ??
      (await findNotes(db, { ...NEWEST, user: { name }, limit: 1 }))[0];
    if (!isKnown) throw new ApiError(400, `User ${name} not known`);
    return { name };
  }
  if (key === undefined) return undefined;
  const account = await findAccount(db, { key });
  if (!account) throw new ApiError(400, `User ${key} not known`);
  return { name: account.name };
}

/** Replies give whole seconds, so a time copied from one must cover all of its second. */
const endOfSecond = (time: number): number => (time % 1000 === 0 ? time + 999 : time);

async function answer(db: Queries, query: NoteQuery, { links }: Call): Promise<Document<Format>> {
  const notes = await findNotes(db, query);
  const viewer = await Viewer.of(db, notes, links);
  const views = notes.map((note) => viewer.note(note));
  return notesDocument(views, links);
}

const COMMON = { method: 'GET', access: 'read', errors: [400] } as const;

export const LIST_ROUTES: readonly ApiRoute[] = [
  defineRoute({
    ...COMMON,
    name: 'listNotes',
    summary: 'List the notes in a box, last updated first. It needs bbox, or l, b, r and t',
    path: '/api/0.6/notes',
    formats: ALL_FORMATS,
    params: listParams,
    reply: notesSchema,
    handle({ l, b, r, t, ...params }, call) {
      const edges = [l, b, r, t];
      const bbox = params.bbox ?? (edges.includes(undefined) ? undefined : edges.join());
      if (bbox === undefined) throw new ApiError(400, 'The parameter bbox is required.');
      const query = commonQuery({ ...params, bbox }, call);
      return call.database.read((db) => answer(db, query, call));
    },
  }),
  defineRoute({
    ...COMMON,
    name: 'searchNotes',
    summary: 'Search notes',
    path: '/api/0.6/notes/search',
    formats: ALL_FORMATS,
    params: searchParams,
    reply: notesSchema,
    handle(params, call) {
      const { q, from, to = call.environment.now(), sort, order } = params;
      const query: NoteQuery = {
        ...commonQuery(params, call),
        ...(from === undefined ? {} : { from, to: endOfSecond(to) }),
        text: q,
        dateField: sort === 'updated_at' ? 'updated' : 'created',
        sort: sort === 'created_at' ? 'created' : 'updated',
        order: order === 'oldest' ? 'oldest' : 'newest',
      };
      return call.database.read(async (db) =>
        answer(db, { ...query, user: await personOf(db, params) }, call),
      );
    },
  }),
  defineRoute({
    ...COMMON,
    name: 'noteFeed',
    summary: 'Read the newest entries of all threads',
    path: '/api/0.6/notes/feed',
    formats: ['rss'],
    params: commonParams,
    async handle(params, call) {
      const { database, links } = call;
      const query = commonQuery(params, call);
      const entries = await database.read((db) => readFeed(db, query, links));
      const items = entries.map(([view, entry]) => entryItem(view, entry, links));
      return { rss: () => rssDocument(items, links) };
    },
  }),
];
