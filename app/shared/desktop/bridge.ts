import { z } from 'zod';
import {
  ADMIN_REQUESTS,
  type AdminEvents,
  type AdminResults,
  type AdminStart,
} from '../admin/bridge';
import type { Role } from '../changes/change';
import { changeHeaderSchema, type ChangeHeader } from '../changes/header';
import { idSchema } from '../changes/schema';
import { FILE_REQUESTS, type FileEvents, type FileResults } from '../exchange/bridge';
import { SYSTEM_REQUESTS, type SystemResults } from '../exchange/systems';
import { GPS_REQUESTS, type GpsEvents, type GpsResults } from '../gps/bridge';
import { MAP_REQUESTS, type MapEvents, type MapResults } from '../maps/bridge';
import { OSM_REQUESTS, type OsmEvents, type OsmResults } from '../osm/bridge';
import { PHOTO_REQUESTS, type PhotoEvents, type PhotoResults } from '../photos/bridge';
import { SYNC_ROUTES, type Exchange } from '../sync/protocol';
import type { CommandId } from './commands';
import { RECOVERY_REQUESTS, type RecoveryResults } from './recovery-bridge';

/** A team as the renderer knows it: everything but the token. */
export interface Team {
  readonly url: string;
  readonly server: string;
  readonly name: string;
  readonly role: Role;
}

/** An invite that main holds, and whose server it has not contacted. */
export interface Invitation {
  readonly id: number;
  readonly url: string;
  readonly from: 'clipboard' | 'link';
}

export interface StartInfo extends AdminStart {
  readonly version: string;
  readonly platform: string;
  readonly team: Team | null;
  /** What `workspace.save` was last given. */
  readonly workspace: string | null;
  readonly isWorkspaceOnDisk: boolean;
}

const nothing = z.undefined();

/** Everything that the renderer can ask of main, with the schema that main checks it by. */
export const REQUESTS = {
  ...FILE_REQUESTS,
  ...SYSTEM_REQUESTS,
  ...RECOVERY_REQUESTS,
  ...MAP_REQUESTS,
  ...GPS_REQUESTS,
  ...PHOTO_REQUESTS,
  ...ADMIN_REQUESTS,
  ...OSM_REQUESTS,

  'app.start': nothing,
  /** The window is listening, so files named at launch can be offered. */
  'app.ready': nothing,
  /** The answer to `closing`: close the window, or keep it because edits are not saved. */
  'app.close': z.strictObject({ unsaved: z.int().nonnegative() }),
  /** The bytes that the profile's disk has left. */
  'app.freeDisk': nothing,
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
  'journal.appendImport': z.strictObject({ header: changeHeaderSchema, job: z.int() }),
  'journal.remove': z.strictObject({ ids: z.array(idSchema) }),

  /** Main reads the invite from the clipboard, so the token never enters the renderer. */
  'team.pasteInvite': nothing,
  /** The first request to an invite's server. */
  'team.checkInvite': z.strictObject({ id: z.int() }),
  /** Joins with the invite that was last checked. */
  'team.join': nothing,
  'team.leave': nothing,
  'server.send': z.strictObject({ request: z.int(), route: z.enum(SYNC_ROUTES), body: z.string() }),
  'server.cancel': z.strictObject({ request: z.int() }),
} as const;

export type RequestName = keyof typeof REQUESTS;
export type RequestArguments<Name extends RequestName> = z.infer<(typeof REQUESTS)[Name]>;

interface Results
  extends
    FileResults,
    SystemResults,
    RecoveryResults,
    MapResults,
    GpsResults,
    PhotoResults,
    AdminResults,
    OsmResults {
  'app.freeDisk': number;
  'app.start': StartInfo;
  'clipboard.readTags': string;
  'journal.list': ChangeHeader[];
  'journal.read': string[];
  'team.pasteInvite': Invitation;
  'team.checkInvite': Team;
  'team.join': Team;
  'server.send': Exchange;
}

export type RequestResult<Name extends RequestName> = Name extends keyof Results
  ? Results[Name]
  : undefined;

/** Failures cross as values, because Electron rewrites the message of a thrown error. */
export type Outcome<T> = { readonly value: T } | { readonly error: string };

export interface BridgeEvents
  extends FileEvents, MapEvents, GpsEvents, PhotoEvents, AdminEvents, OsmEvents {
  command: CommandId;
  /** The server reported another name or role for the token. */
  team: Team;
  /** A `cairn:` link was opened. */
  'team.link': Invitation | { readonly refusal: string };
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
