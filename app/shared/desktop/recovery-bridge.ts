import { z } from 'zod';
import {
  entrySchema,
  manifestSchema,
  storeNameSchema,
  troubleSchema,
  type BackupEntry,
  type CheckedBackup,
  type KeptBackup,
  type PhotoPacking,
  type RecoveryNotice,
  type StoreRecord,
} from './recovery';

const nothing = z.undefined();
const store = { name: storeNameSchema, databases: z.array(z.string()) };

export const RECOVERY_REQUESTS = {
  /** The page's first request. It finishes a restore that is decided. */
  'store.begin': nothing,
  'store.noteLoss': troubleSchema.exclude(['damaged']),
  /** Keeps the files of a store that will not open, and empties IndexedDB. */
  'store.setAside': nothing,
  'store.opened': z.strictObject({
    ...store,
    obsolete: z.array(storeNameSchema),
    recovered: z.int(),
    wasRefilled: z.boolean(),
  }),
  'store.dismiss': z.enum(['rebuilt', 'journal', 'restored']),
  'store.diskTrouble': nothing,

  /** The second copy of a store's pulled pages. */
  'pages.list': z.strictObject({ store: storeNameSchema }),
  'pages.read': z.strictObject({ store: storeNameSchema, id: z.string() }),
  'pages.write': z.strictObject({
    store: storeNameSchema,
    entries: z.array(z.tuple([z.string(), z.string().nullable()]).readonly()).readonly(),
  }),

  'discards.list': nothing,
  'discards.add': z.strictObject({ ids: z.array(z.string()) }),

  'backup.list': nothing,
  /** For `file`, asks the user where to save. */
  'backup.begin': z.strictObject({
    reason: z.enum(['file', 'automatic', 'before-restore']),
    manifest: manifestSchema,
    /** Photos not to copy in. */
    omit: z.array(z.string()),
  }),
  'backup.write': entrySchema,
  /** Copies in the next photo. A backup in the profile only lists its photos. */
  'backup.packPhoto': nothing,
  'backup.end': z.strictObject({ keep: z.boolean() }),
  /** Checks a backup in the profile, or with null asks the user for a file. */
  'restore.check': z.strictObject({ number: z.int().nullable() }),
  /** Starts reading the backup that was last checked, and names a new store to fill. */
  'restore.begin': nothing,
  'restore.read': nothing,
  /** Frees the room that an unfinished restore took outside IndexedDB. */
  'restore.abandon': z.strictObject({ name: storeNameSchema }),
  /** Makes the filled store the profile's. The page must then reload. */
  'restore.commit': z.strictObject({
    ...store,
    workspace: z.string(),
    madeAt: z.number(),
    /** Whether the present unsent changes stay. */
    keepsUnsent: z.boolean(),
  }),
} as const;

export interface RecoveryResults {
  'store.begin': StoreRecord;
  /** False when a fresh store has been tried already. */
  'store.setAside': boolean;
  'store.opened': RecoveryNotice[];
  /** What is wrong with the profile's disk, if anything shows. */
  'store.diskTrouble': string | null;
  'pages.list': string[];
  'pages.read': string | null;
  'discards.list': string[];
  'backup.list': KeptBackup[];
  /** The file's name, or null when the user cancels. */
  'backup.begin': string | null;
  'backup.packPhoto': PhotoPacking;
  'restore.check': CheckedBackup | null;
  'restore.begin': string;
  /** Null after the last entry. */
  'restore.read': BackupEntry | null;
}
