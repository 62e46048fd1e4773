import { z } from 'zod';
import { ROLES } from '../changes/change';
import { idSchema, shortTextSchema, timeSchema } from '../changes/schema';

/** The wire contract between desktops and the server; docs/sync.md explains it. */
export const PROTOCOL = 1;

export const SYNC_ROUTES = ['session', 'push', 'part', 'pull', 'wait', 'templates'] as const;
export type SyncRoute = (typeof SYNC_ROUTES)[number];

/** Every route is a POST of JSON with a Bearer token. */
export const syncPath = (route: SyncRoute): string => `/sync/v${PROTOCOL}/${route}`;

export const MAX_BODY_BYTES = 32 * 1024 * 1024;
export const MAX_PUSH_CHANGES = 500;
const MAX_CHANGE_PARTS = 10_000;
export const MAX_PULL_NOTES = 2000;
export const MAX_AWAITING = 2000;
export const MAX_WAIT_SECONDS = 25;

/**
 * How far a desktop has pulled. Its `mark` is opaque: it names the server's latest commit at the
 * time, so a server that has lost that commit can tell, even after it has grown past `seq` again.
 */
export const checkpointSchema = z.object({
  server: z.string().max(100),
  seq: z.int().nonnegative(),
  mark: z.string().max(100),
});
export type Checkpoint = z.infer<typeof checkpointSchema>;

export const sessionReplySchema = z.object({
  server: z.string(),
  user: z.object({ name: z.string(), role: z.enum(ROLES) }),
});
export type SessionReply = z.infer<typeof sessionReplySchema>;

/** A small change brings its `edits`; a large one names how many `parts` were sent ahead. */
export const pushedChangeSchema = z.object({
  id: idSchema,
  label: shortTextSchema,
  client: shortTextSchema,
  madeAt: timeSchema,
  byValue: z.boolean().optional(),
  edits: z.unknown().optional(),
  parts: z.int().min(1).max(MAX_CHANGE_PARTS).optional(),
});
export type PushedChange = z.infer<typeof pushedChangeSchema>;

/** Only ids are checked here, so that one bad change is refused alone. */
export const pushRequestSchema = z.object({
  checkpoint: checkpointSchema.nullable(),
  changes: z.array(z.looseObject({ id: idSchema })).max(MAX_PUSH_CHANGES),
});
export type PushRequest = z.infer<typeof pushRequestSchema>;

const pushResultSchema = z.discriminatedUnion('outcome', [
  z.object({ id: z.string(), outcome: z.literal('applied') }),
  z.object({ id: z.string(), outcome: z.literal('refused'), code: z.string(), reason: z.string() }),
  z.object({ id: z.string(), outcome: z.literal('incomplete'), missing: z.array(z.int()) }),
]);
export type PushResult = z.infer<typeof pushResultSchema>;

/** In the order sent. They stop after an incomplete change, since later ones may build on it. */
export const pushReplySchema = z.object({ results: z.array(pushResultSchema) });
export type PushReply = z.infer<typeof pushReplySchema>;

export const partRequestSchema = z.object({
  change: idSchema,
  index: z.int().nonnegative().lt(MAX_CHANGE_PARTS),
  edits: z.array(z.unknown()),
});
export type PartRequest = z.infer<typeof partRequestSchema>;

export const partReplySchema = z.object({ stored: z.literal(true) });
export type PartReply = z.infer<typeof partReplySchema>;

/** The reply is a page (see `page.ts`). */
export const pullRequestSchema = z.object({
  checkpoint: checkpointSchema.nullable(),
  limit: z.int().min(1).max(MAX_PULL_NOTES).optional(),
  /** Changes that the caller still holds, and would like to know the fate of. */
  awaiting: z.array(idSchema).max(MAX_AWAITING).optional(),
});
export type PullRequest = z.infer<typeof pullRequestSchema>;

/** Held open until there is something after the checkpoint, or for `seconds`. */
export const waitRequestSchema = z.object({
  checkpoint: checkpointSchema.nullable(),
  seconds: z.number().min(0).max(MAX_WAIT_SECONDS).optional(),
});
export type WaitRequest = z.infer<typeof waitRequestSchema>;

export const waitReplySchema = z.object({ changed: z.boolean() });
export type WaitReply = z.infer<typeof waitReplySchema>;

export const ERROR_STATUSES = {
  invalid: 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  /** The checkpoint is another server's. */
  'different-server': 409,
  /** The checkpoint's mark is unknown: the server was restored from an older backup. */
  'history-lost': 409,
  'too-large': 413,
  'unsupported-protocol': 426,
  /** The reply's Retry-After header says how many seconds to wait. */
  'rate-limited': 429,
  internal: 500,
  unavailable: 503,
  'disk-full': 507,
} as const;
export type ErrorCode = keyof typeof ERROR_STATUSES;

/** `code` is an `ErrorCode`, or one that a later release adds. */
export const errorReplySchema = z.object({
  error: z.object({
    code: z.string(),
    message: z.string(),
    server: z.string().optional(),
    /** With `unsupported-protocol`: those that the server speaks. */
    protocols: z.array(z.int()).optional(),
  }),
});
export type ErrorReply = z.infer<typeof errorReplySchema>;

/** What came of one request. Main makes it, adding the address and the token. */
export type Exchange =
  | {
      readonly kind: 'reply';
      readonly status: number;
      readonly body: string;
      readonly retryAfter?: string;
    }
  | { readonly kind: 'unreachable'; readonly reason: string }
  /** The connection failed in a way that waiting will not mend, such as an untrusted certificate. */
  | { readonly kind: 'blocked'; readonly reason: string };
