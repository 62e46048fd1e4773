import { z } from 'zod';
import {
  boundsSchema,
  MAX_NAME_LENGTH,
  zoomSchema,
  type Coverage,
  type ListedMap,
  type MapsState,
  type OnlineMap,
} from './map';
import type { TeamMap } from './team';

const byId = z.strictObject({ id: z.string() });
const name = z.string().trim().max(MAX_NAME_LENGTH);
const area = byId.extend({ bounds: boundsSchema, maxZoom: zoomSchema });

export const MAP_REQUESTS = {
  /** Looks at the files again, so it also notices those that went or came back. */
  'maps.list': z.undefined(),
  'maps.choose': z.undefined(),
  /** Asks where a missing file is now. */
  'maps.locate': byId,
  'maps.addOnline': z.strictObject({
    url: z.string().trim().max(4000),
    name,
    attribution: z.string().trim().max(300),
    maxZoom: zoomSchema,
    /** Where to look for a first tile. */
    view: boundsSchema,
  }),
  'maps.show': byId.extend({ isShown: z.boolean() }),
  'maps.remove': byId,
  'maps.coverage': boundsSchema,
  /** Makes sure of a source's facts, before an area of it is planned. */
  'maps.examine': byId.extend({ view: boundsSchema }),
  'maps.estimate': area,
  /** On the drive that holds the maps, which need not be the profile's. */
  'maps.freeDisk': z.undefined(),
  'maps.keep': area.extend({ name: name.min(1), isPermitted: z.boolean() }),
  'maps.listTeam': z.undefined(),
  'maps.fetchTeam': z.strictObject({ name: z.string() }),
  'maps.pause': byId,
  'maps.resume': byId,
  'maps.cancel': byId,
} as const;

export type AreaRequest = z.infer<typeof area>;
export type KeepRequest = z.infer<(typeof MAP_REQUESTS)['maps.keep']>;
export type OnlineRequest = z.infer<(typeof MAP_REQUESTS)['maps.addOnline']>;

/** What became of files that were offered as maps. */
export interface Additions {
  readonly added: readonly ListedMap[];
  readonly refusals: readonly string[];
}

export interface MapResults {
  'maps.list': MapsState;
  'maps.choose': Additions;
  'maps.coverage': Coverage;
  'maps.examine': OnlineMap;
  /** In bytes. */
  'maps.estimate': number;
  'maps.freeDisk': number;
  'maps.listTeam': readonly TeamMap[];
}

export interface MapEvents {
  'maps.state': MapsState;
  /** Files were dropped or named at launch. */
  'maps.opened': Additions;
  'maps.downloaded': { readonly name: string; readonly failure: string | null };
}
