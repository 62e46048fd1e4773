import { z } from 'zod';
import type { Edit } from '../changes/change';
import { idSchema, stateShape, stepKeySchema, textSchema, timeSchema } from '../changes/schema';
import { PUBLIC_ACTIONS, type SentMark } from './marks';
import { areaSchema, searchSchema, type Area } from './search';

const place = { lat: stateShape.lat, lon: stateShape.lon };
const numberSchema = z.string().regex(/^[1-9]\d{0,17}$/);

/** One event, exactly as it is to appear in public. */
export const parcelSchema = z.object({
  note: idSchema,
  event: stepKeySchema,
  action: z.enum(PUBLIC_ACTIONS),
  text: textSchema,
  ...place,
  realm: z.string(),
  /** The server's id of the team that it is published from, which alone is told of it. */
  team: z.string().optional(),
  /** The public note that it answers, and how that began. */
  target: z.object({ number: numberSchema, ...place, at: timeSchema.optional() }).optional(),
  /** What on the site is known to be something else: events by key, and notes by source. */
  others: z.array(z.string()),
});
export type Parcel = z.infer<typeof parcelSchema>;

/** A parcel that has left, and whose fate is not yet among the note's marks. */
export interface Attempt extends Pick<Parcel, 'note' | 'event' | 'team'> {
  readonly id: string;
  /** Absent while nobody knows whether it arrived. */
  readonly sent?: SentMark;
}

export type SentAttempt = Attempt & { readonly sent: SentMark };

/** Why the site has no note to answer. `other-note` has the number, but began at another place and time. */
export type Absence = 'hidden' | 'missing' | 'other-note';

/** `thread` is the edit that would import the public note as it is now. */
export type Delivery =
  | {
      readonly kind: 'sent';
      readonly attempt: SentAttempt;
      readonly thread?: Edit;
      /** `before`: it was on the site already. `anonymously`: the token was revoked at the last moment. */
      readonly how?: 'before' | 'anonymously';
    }
  | { readonly kind: 'closed' | 'open'; readonly thread: Edit }
  | { readonly kind: Absence }
  | { readonly kind: 'refused' | 'unsure'; readonly reason: string };

export interface OsmState {
  readonly url: string;
  readonly clientId: string;
  readonly isLocked: boolean;
  /** `isSealed` is false where the system has no keychain. */
  readonly account: { readonly name: string; readonly isSealed: boolean } | null;
  /** Those of the server that is set. */
  readonly areas: readonly Area[];
  readonly attempts: readonly Attempt[];
}

export type SignOutReach = z.infer<(typeof OSM_REQUESTS)['osm.signOut']>;

export interface DownloadProgress {
  readonly notes: number;
  readonly fraction: number;
}

export interface Download {
  /** Parts of the edits that would import the notes. */
  readonly parts: readonly string[];
  /** When it began, by the site's clock. */
  readonly asOf?: number;
  /** Where the next refresh starts. */
  readonly since?: number;
  /** Why it is not complete. */
  readonly problem?: string;
  readonly isCancelled?: true;
}

const nothing = z.undefined();

export const OSM_REQUESTS = {
  'osm.state': nothing,
  'osm.configure': z.strictObject({ url: z.string().max(2000), clientId: z.string().max(500) }),
  /** Opens the system's browser, and returns once the user has answered there. */
  'osm.signIn': nothing,
  /** `everywhere` also revokes the token, which all of the user's computers share. */
  'osm.signOut': z.enum(['here', 'everywhere']),
  /** With `since`, only the notes that have changed. What has arrived is returned even if it fails. */
  'osm.download': z.strictObject({ search: searchSchema, since: timeSchema.optional() }),
  'osm.fetchNote': z.strictObject({ number: numberSchema }),
  'osm.saveArea': areaSchema,
  'osm.removeArea': z.strictObject({ id: z.string() }),
  /** Publishes a parcel unless the site has it. It fails if nothing else could be sent either. */
  'osm.send': parcelSchema,
  /** Looks on the site for the attempts whose fate is unknown. It sends nothing. */
  'osm.lookForAttempts': nothing,
  /** The attempt's mark is saved. */
  'osm.forgetAttempt': z.strictObject({ id: idSchema }),
  /** Asks where to save an .osn for JOSM to upload. */
  'osm.export': z.array(parcelSchema).min(1),
  /** A request that is on its way to publish something is not called back. */
  'osm.cancel': z.enum(['signIn', 'download', 'send']),
} as const;

export interface OsmResults {
  'osm.state': OsmState;
  /** False if the site should have revoked the token, and has not. */
  'osm.signOut': boolean;
  'osm.download': Download;
  'osm.fetchNote': Edit | Absence;
  /** Null if it was cancelled before it left. */
  'osm.send': Delivery | null;
  /** The file's name, or null if the user cancels. */
  'osm.export': string | null;
}

export interface OsmEvents {
  'osm.progress': DownloadProgress;
  /** The site is busy, and the next request waits this many seconds; 0 when the wait is over. */
  'osm.waiting': number;
}
