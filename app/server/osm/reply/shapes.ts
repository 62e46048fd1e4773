import { z } from 'zod';
import { STATUS_ACTIONS, STATUSES } from '../../../shared/notes/note';

// The JSON replies. XML has the same members under the same names, but for `closed_at`.

const date = z.string().describe('Such as 2026-03-04 09:15:00 UTC');
const tags = z.record(z.string(), z.string());
const photos = z
  .array(z.object({ sha256: z.string(), type: z.string() }))
  .describe('Each is at /photos/SHA256');

const authorSchema = z.object({
  date,
  uid: z.int().optional().describe('A user of this server. Absent if anonymous or imported'),
  user: z.string().optional(),
  user_url: z.string().optional(),
  client: z.string(),
  imported_by: z.string().optional().describe('The user who brought the event in'),
  source_uid: z.int().optional().describe('The author’s id where the event came from'),
});
export type Author = z.infer<typeof authorSchema>;

const entrySchema = authorSchema.extend({
  action: z.enum(['opened', 'commented', ...STATUS_ACTIONS]),
  text: z.string(),
  html: z.string(),
  comment_id: z.string().optional().describe('What a moderator hides it by'),
  tags: tags.optional(),
});
export type Action = z.infer<typeof entrySchema>['action'];

const head = { id: z.int(), version: z.int(), url: z.string(), status: z.enum(STATUSES) };

const featureOf = (properties: z.ZodType): z.ZodType =>
  z.object({
    type: z.literal('Feature'),
    geometry: z.object({ type: z.literal('Point'), coordinates: z.array(z.number()).length(2) }),
    properties,
  });

const collectionOf = (feature: z.ZodType): z.ZodType =>
  z.object({ type: z.literal('FeatureCollection'), features: z.array(feature) });

export const noteSchema = featureOf(
  z.object({
    ...head,
    comment_url: z.string().optional(),
    close_url: z.string().optional(),
    reopen_url: z.string().optional(),
    date_created: date,
    closed_at: date.optional(),
    tags: tags.optional(),
    photos: photos.optional(),
    comments: z.array(entrySchema),
  }),
);
export const notesSchema = collectionOf(noteSchema);

export const versionSchema = featureOf(
  authorSchema.extend({
    ...head,
    text: z.string(),
    tags: tags.optional(),
    photos: photos.optional(),
    redacted: z.literal(true).optional(),
  }),
);
export const historySchema = collectionOf(versionSchema);

export const noteTagsSchema = z.object({ id: z.int(), version: z.int(), tags });
