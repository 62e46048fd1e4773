import { z } from 'zod';
import type { Tags } from '../notes/tags';
import { tagFault } from '../notes/text';
import type { Policy } from './policy';
import { traceSchema } from './trace';

const count = z.int().nonnegative();
const tagText = z.string().refine((text) => tagFault(text) === null);

const syncStateSchema = z.enum([
  ...['no-team', 'syncing', 'up-to-date', 'comparing', 'diverged'],
  ...['offline', 'failed', 'signed-out', 'restored', 'replaced'],
] as const);
export type SyncState = z.infer<typeof syncStateSchema>;

/** Only numbers and fixed words, so that nothing of a note can get into the diagnostics. */
const pageFactsSchema = z.strictObject({
  sync: syncStateSchema,
  counts: z.strictObject({
    notes: count,
    conflicts: count,
    waitingChanges: count,
    refusedChanges: count,
    unsavedChanges: count,
    photos: count,
    unsentPhotos: count,
    templates: count,
    offlineMaps: count,
    onlineMaps: count,
  }),
});
export type PageFacts = z.infer<typeof pageFactsSchema>;

export const ADMIN_REQUESTS = {
  'defaultTags.set': z.array(z.tuple([tagText, tagText]).readonly()).readonly(),
  'log.error': traceSchema,
  'log.sync': z.strictObject({ state: syncStateSchema, waiting: count }),
  'diagnostics.save': pageFactsSchema,
  'updates.check': z.undefined(),
  /** Says no more of the release that was found. */
  'updates.dismiss': z.undefined(),
} as const;

export interface PolicyFile {
  readonly origin: 'machine' | 'installer' | 'variable';
  readonly path: string;
}

/** The policy as the page knows it: without the addresses of maps and the feed, which may hold keys. */
export interface Managed extends Pick<Policy, 'server' | 'openstreetmap' | 'defaultTags'> {
  readonly file: PolicyFile | null;
  readonly fault: string | null;
  /** The file is broken, and the last one that could be read stands in for it. */
  readonly isRemembered: boolean;
  readonly maps?: { readonly names: readonly string[]; readonly locked: boolean };
  readonly updates?: { readonly origin: string };
}

export interface AdminStart {
  readonly managed: Managed;
  /** Those in force: the admin's or the user's. */
  readonly defaultTags: Tags;
}

export interface Release {
  readonly version: string;
  readonly url?: string;
  readonly message?: string;
}

export type UpdateState =
  | { readonly kind: 'current' }
  | { readonly kind: 'failed'; readonly reason: string }
  | { readonly kind: 'available'; readonly release: Release; readonly isDismissed: boolean };

export interface AdminResults {
  'defaultTags.set': Tags;
  /** The file's name, or null if the user cancelled. */
  'diagnostics.save': string | null;
}

export interface AdminEvents {
  'updates.state': UpdateState;
}
