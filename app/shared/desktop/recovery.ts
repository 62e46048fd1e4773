import { z } from 'zod';

/** `history` is the loss of my own changes alone, with the pulled notes still there. */
export const troubleSchema = z.enum(['lost', 'history', 'damaged']);
export type Trouble = z.infer<typeof troubleSchema>;

/** What happened at a start. It is shown, across launches, until the user dismisses it. */
export const noticeSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('rebuilt'),
    trouble: troubleSchema,
    recovered: z.int(),
    setAside: z.boolean(),
    /** The pulled notes came back from their second copy. */
    wasRefilled: z.boolean().optional(),
  }),
  z.object({ kind: z.literal('journal') }),
  z.object({ kind: z.literal('restored'), madeAt: z.number() }),
]);
export type RecoveryNotice = z.infer<typeof noticeSchema>;

export const storeNameSchema = z.string().regex(/^cairn(-[0-9a-f]+)?$/);

/** What main remembers of the store, so that the page can tell when some of it is gone. */
export interface StoreRecord {
  /** Null when none has been opened yet. */
  readonly name: string | null;
  /** The IndexedDB databases that it had when it was last opened. */
  readonly databases: readonly string[];
  /** Stores that a restore replaced or left unfinished. */
  readonly obsolete: readonly string[];
}

const LATEST_DATE = 8.64e15;

/** The first entry of a backup. */
export const manifestSchema = z.object({
  madeAt: z.number().min(-LATEST_DATE).max(LATEST_DATE),
  storeFormat: z.int(),
  notes: z.int().nonnegative(),
  unsent: z.int().nonnegative(),
  drafts: z.int().nonnegative(),
  team: z.object({ url: z.string(), server: z.string() }).nullable(),
  /** Differs between two backups of a profile if anything was edited or pulled between them. */
  fingerprint: z.string(),
});
export type Manifest = z.infer<typeof manifestSchema>;

export const entrySchema = z.strictObject({
  name: z.string().min(1).max(255),
  data: z.custom<Uint8Array>((data) => data instanceof Uint8Array),
});
export type BackupEntry = z.infer<typeof entrySchema>;

/** Starts the name of a photo's entry, which ends in its hash. */
export const PHOTO_ENTRY = 'photos/';
/** The hashes of all the photos that a backup's notes and changes name, whether it holds them or not. */
export const PHOTO_LIST = `${PHOTO_ENTRY}named`;

export interface PhotoPacking {
  readonly done: number;
  readonly total: number;
  /** Those so far of which this computer has no sound file. */
  readonly leftOut: number;
}

/** A backup that lives in the profile. */
export interface KeptBackup {
  /** Counts up, so that order never depends on a clock. */
  readonly number: number;
  readonly reason: 'automatic' | 'before-restore';
  readonly bytes: number;
  readonly manifest: Manifest;
}

/** A backup that was checked from end to end. */
export interface CheckedBackup {
  /** Null for one that lives in the profile. */
  readonly fileName: string | null;
  readonly entries: number;
  /** How many photos' files it holds. */
  readonly photos: number;
  readonly manifest: Manifest;
}
