import { z } from 'zod';
import { photoHashSchema } from '../changes/schema';
import type { Photo } from '../notes/photos';
import { MAX_PIECE_BYTES, type LackingReply } from './protocol';

/** The page reads a photo at `/photos/HASH`, and gets this status for a file that fails its hash. */
export const DAMAGED_STATUS = 422;

export const photoSettingsSchema = z.object({
  downloadsAll: z.boolean(),
  /** Photos that the server was last known to lack, so that a launch with no network can count them. */
  unsent: z.array(photoHashSchema),
});
export type PhotoSettings = z.infer<typeof photoSettingsSchema>;

const nothing = z.undefined();
const hash = photoHashSchema;
const bytes = z.custom<Uint8Array<ArrayBuffer>>((data) => data instanceof Uint8Array);
const length = z.int().min(0).max(MAX_PIECE_BYTES);

export const PHOTO_REQUESTS = {
  'photos.readSettings': nothing,
  'photos.saveSettings': photoSettingsSchema,

  /** Asks the user for files. Like `photos.add`, it returns once they are on disk. */
  'photos.choose': nothing,
  'photos.add': z.strictObject({ bytes }),
  'photos.saveCopy': z.strictObject({ hash, name: z.string().regex(/^[\w-]{1,80}$/) }),
  'photos.readThumbnail': z.strictObject({ hash }),
  'photos.keepThumbnail': z.strictObject({ hash, bytes }),

  'photos.list': nothing,
  /** Those of them whose files are here. */
  'photos.find': z.strictObject({ hashes: z.array(hash) }),
  /**
   * Deletes files that nothing in the store names, unless a kept backup does. One that was added
   * since the launch may belong to an open import, so it goes only if it was `redacted`.
   */
  'photos.erase': z.strictObject({ hashes: z.array(hash), redacted: z.boolean() }),

  'photos.lacking': z.strictObject({ after: hash.optional() }),
  /** Sends one piece. With no length, it asks how much the server has. */
  'photos.send': z.strictObject({ hash, offset: z.int().nonnegative(), length }),
  /** Fetches the piece after what is here already. */
  'photos.receive': z.strictObject({ hash, length: length.min(1) }),
} as const;

/** What is wrong with the link or the server, and may pass. */
export interface Failure {
  readonly kind: 'failed';
  readonly reason: string;
  /** How long the server asked to be left alone. */
  readonly seconds?: number;
}

/** What came of moving one piece. */
export type Move =
  | { readonly kind: 'moved'; readonly done: number; readonly size: number }
  /** The file to move is not where it should come from. */
  | { readonly kind: 'absent' }
  /** It is there, and does not match its hash. */
  | { readonly kind: 'damaged' }
  | { readonly kind: 'refused'; readonly reason: string }
  | Failure;

export interface AddedPhotos {
  readonly photos: readonly Photo[];
  readonly failures: readonly { readonly name: string; readonly reason: string }[];
}

export interface PhotoResults {
  'photos.readSettings': PhotoSettings;
  'photos.choose': AddedPhotos;
  'photos.add': Photo;
  /** The file's name, or null when the user cancels. */
  'photos.saveCopy': string | null;
  'photos.readThumbnail': Uint8Array<ArrayBuffer> | null;
  'photos.list': string[];
  'photos.find': string[];
  /** Those that are gone. */
  'photos.erase': string[];
  'photos.lacking': (LackingReply & { readonly kind: 'listed' }) | Failure;
  'photos.send': Move;
  'photos.receive': Move;
}

export type PhotoEvents = object;
