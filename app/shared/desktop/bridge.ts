import { z } from 'zod';
import type { Role } from '../changes/change';
import { changeHeaderSchema, type ChangeHeader } from '../changes/header';
import { idSchema } from '../changes/schema';
import { importOptionsSchema, type Need, type TableLayout } from '../exchange/options';
import { EXPORT_FORMATS, type ImportReport } from '../exchange/report';
import { SYNC_ROUTES, type Exchange } from '../sync/protocol';
import type { CommandId } from './commands';
import {
  entrySchema,
  manifestSchema,
  storeNameSchema,
  troubleSchema,
  type BackupEntry,
  type CheckedBackup,
  type KeptBackup,
  type RecoveryNotice,
  type StoreRecord,
} from './recovery';

/** A team as the renderer knows it: everything but the token. */
export interface Team {
  readonly url: string;
  readonly server: string;
  readonly name: string;
  readonly role: Role;
}

export interface StartInfo {
  readonly version: string;
  readonly platform: string;
  readonly team: Team | null;
  /** What `workspace.save` was last given. */
  readonly workspace: string | null;
}

/** A file that main was asked to import. Files are offered one at a time, until `import.close`. */
export type ImportJob = {
  readonly job: number;
  readonly fileName: string;
  /** Counts the readings of this file, each with other options. */
  readonly reading: number;
} & (
  | { readonly phase: 'reading'; readonly fraction: number; readonly parts: number }
  | { readonly phase: 'ready'; readonly report: ImportReport; readonly parts: number }
  | {
      readonly phase: 'failed';
      readonly message: string;
      readonly need?: Need;
      readonly table?: TableLayout;
    }
);

const nothing = z.undefined();
const job = z.int();
const store = { name: storeNameSchema, databases: z.array(z.string()) };

/** Everything that the renderer can ask of main, with the schema that main checks it by. */
export const REQUESTS = {
  'app.start': nothing,
  /** The window is listening, so files named at launch can be offered. */
  'app.ready': nothing,
  /** The answer to `closing`: close the window, or keep it because edits are not saved. */
  'app.close': z.strictObject({ unsaved: z.int().nonnegative() }),
  'app.openLink': z.strictObject({ url: z.url({ protocol: /^https?$/ }) }),
  /** Panes, selection, map view and half-typed text, as JSON that only the renderer reads. */
  'workspace.save': z.strictObject({ json: z.string().max(50_000_000) }),
  'menu.update': z.array(
    z.strictObject({ id: z.string(), enabled: z.boolean(), label: z.string().max(300).optional() }),
  ),

  /** Undoes or redoes typing in the text field that has the focus. */
  'typing.revert': z.enum(['undo', 'redo']),

  'clipboard.writeText': z.strictObject({ text: z.string().max(10_000_000) }),
  /** The clipboard's text, if it is tags; an invite is never handed over. */
  'clipboard.readTags': nothing,

  'import.choose': nothing,
  /** One part of the edits that bring the file's notes in. */
  'import.part': z.strictObject({ job, index: z.int().nonnegative() }),
  /** Reads the file again. */
  'import.configure': z.strictObject({ job, options: importOptionsSchema }),
  /** Cancels the job if it is still reading. `keep` holds its parts for `journal.appendImport`. */
  'import.close': z.strictObject({ job, keep: z.boolean() }),

  /** Asks the user where to save. */
  'export.begin': z.strictObject({ format: z.enum(EXPORT_FORMATS.map((format) => format.id)) }),
  /** `records` is the JSON of a list of `NoteRecord`. */
  'export.write': z.strictObject({ job, records: z.string() }),
  'export.end': z.strictObject({ job, keep: z.boolean() }),

  'journal.list': nothing,
  'journal.read': z.strictObject({ id: idSchema }),
  /** Sends parts of a large change ahead of its `journal.append`, the first of them at `index`. */
  'journal.stage': z.strictObject({
    id: idSchema,
    index: z.int().nonnegative(),
    parts: z.array(z.string()),
  }),
  /** Returns once the whole change is on disk. Appending an id again does nothing. */
  'journal.append': z.strictObject({ header: changeHeaderSchema, parts: z.array(z.string()) }),
  /** The same for a change that is a closed import's parts as they are, which main still has. */
  'journal.appendImport': z.strictObject({ header: changeHeaderSchema, job }),
  'journal.remove': z.strictObject({ ids: z.array(idSchema) }),

  /** The page's first request. It finishes a restore that is decided. */
  'store.begin': nothing,
  'store.noteLoss': troubleSchema.exclude(['damaged']),
  /** Keeps the files of a store that will not open, and empties IndexedDB. */
  'store.setAside': nothing,
  'store.opened': z.strictObject({
    ...store,
    obsolete: z.array(storeNameSchema),
    recovered: z.int(),
  }),
  'store.dismiss': z.enum(['rebuilt', 'journal', 'restored']),

  'backup.list': nothing,
  /** For `file`, asks the user where to save. */
  'backup.begin': z.strictObject({
    reason: z.enum(['file', 'automatic', 'before-restore']),
    manifest: manifestSchema,
  }),
  'backup.write': entrySchema,
  'backup.end': z.strictObject({ keep: z.boolean() }),
  /** Checks a backup in the profile, or with null asks the user for a file. */
  'restore.check': z.strictObject({ number: z.int().nullable() }),
  /** Starts reading the backup that was last checked, and names a new store to fill. */
  'restore.begin': nothing,
  'restore.read': nothing,
  /** Makes the filled store the profile's. The page must then reload. */
  'restore.commit': z.strictObject({ ...store, workspace: z.string(), madeAt: z.number() }),

  /** Main reads the invite from the clipboard, so the token never enters the renderer. */
  'team.pasteInvite': nothing,
  /** Joins with the invite that was last pasted. */
  'team.join': nothing,
  'team.leave': nothing,
  'server.send': z.strictObject({ request: z.int(), route: z.enum(SYNC_ROUTES), body: z.string() }),
  'server.cancel': z.strictObject({ request: z.int() }),
} as const;

export type RequestName = keyof typeof REQUESTS;
export type RequestArguments<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]>;

interface Results {
  'app.start': StartInfo;
  'clipboard.readTags': string;
  'import.part': string;
  /** Null when the user cancels. */
  'export.begin': { readonly job: number; readonly fileName: string } | null;
  'journal.list': ChangeHeader[];
  'journal.read': string[];
  'store.begin': StoreRecord;
  /** False when a fresh store has been tried already. */
  'store.setAside': boolean;
  'store.opened': RecoveryNotice[];
  'backup.list': KeptBackup[];
  /** The file's name, or null when the user cancels. */
  'backup.begin': string | null;
  'restore.check': CheckedBackup | null;
  'restore.begin': string;
  /** Null after the last entry. */
  'restore.read': BackupEntry | null;
  'team.pasteInvite': Team;
  'team.join': Team;
  'server.send': Exchange;
}

export type RequestResult<Name extends RequestName> = Name extends keyof Results
  ? Results[Name]
  : undefined;

/** Failures cross as values, because Electron rewrites the message of a thrown error. */
export type Outcome<T> = { readonly value: T } | { readonly error: string };

export interface BridgeEvents {
  command: CommandId;
  import: ImportJob;
  /** The server reported another name or role for the token. */
  team: Team;
  /** The user wants to close the window; answer with `app.close`. */
  closing: undefined;
}

/** What the preload script exposes as `window.cairn`. */
export interface Bridge {
  request<Name extends RequestName>(
    name: Name,
    args: RequestArguments<Name>,
  ): Promise<Outcome<RequestResult<Name>>>;
  /** Returns the function that stops listening. */
  on<Name extends keyof BridgeEvents>(
    name: Name,
    listener: (event: BridgeEvents[Name]) => void,
  ): () => void;
  /** Takes the File objects of a drop; only the preload script learns their paths. */
  importDropped(files: readonly object[]): void;
}
