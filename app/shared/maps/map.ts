import { z } from 'zod';
import { DEEPEST_ZOOM } from './tiles';

const longitude = z.number().min(-180).max(180);
const latitude = z.number().min(-90).max(90);
export const boundsSchema = z.tuple([longitude, latitude, longitude, latitude]).readonly();
export const zoomSchema = z.int().min(0).max(DEEPEST_ZOOM);

export const MAX_NAME_LENGTH = 100;
/** Of one kept area. */
export const MAX_KEPT_TILES = 500_000;
/** The first level that shows streets. */
export const STREET_ZOOM = 12;
/** Cairn adds this layer to vector tiles: the part of the tile that the map speaks for. */
export const GROUND_LAYER = 'cairn:ground';

/** What a map holds, as found in its tiles. */
export const factsSchema = z.object({
  name: z.string(),
  format: z.enum(['vector', 'png', 'jpeg', 'webp', 'avif']),
  /** Never across the antimeridian. */
  bounds: boundsSchema,
  minZoom: zoomSchema,
  maxZoom: zoomSchema,
  /** Plain text. */
  attribution: z.string(),
  layers: z.array(z.string()),
});
export type MapFacts = z.infer<typeof factsSchema>;
export type TileFormat = MapFacts['format'];

interface Listed {
  readonly id: string;
  readonly facts: MapFacts;
  readonly isShown: boolean;
  /** Why its tiles cannot be had at present. */
  readonly problem: string | null;
}

export interface OfflineMap extends Listed {
  readonly kind: 'offline';
  /** The user's own file is read in place and never deleted; the others are in the profile. */
  readonly origin: 'user' | 'area' | 'team';
  readonly fileName: string;
  readonly bytes: number;
  /** Changes when the file does. */
  readonly version: string;
  readonly isMissing: boolean;
  /** Some tile could not be read. The rest are still drawn. */
  readonly isDamaged: boolean;
}

export interface OnlineMap extends Listed {
  readonly kind: 'online';
  /** Never the whole address, which may hold a key. */
  readonly host: string;
  readonly isPreset: boolean;
  /** It comes from the admin's policy. */
  readonly isManaged: boolean;
  /** False until such a source is first used; its facts are a guess until then. */
  readonly isExamined: boolean;
  readonly isUnencrypted: boolean;
  /** Whether an area may be copied from it. */
  readonly keeping: 'free' | 'if-permitted' | 'never';
}

export type ListedMap = OfflineMap | OnlineMap;

export interface ListedDownload {
  readonly id: string;
  readonly name: string;
  readonly teamFile: string | null;
  readonly state: 'running' | 'waiting' | 'paused' | 'failed';
  readonly fraction: number;
  readonly bytes: number;
  /** What it is doing besides downloading, or why it is not. */
  readonly remark: string | null;
}

export interface MapsState {
  readonly maps: readonly ListedMap[];
  readonly downloads: readonly ListedDownload[];
}

/** How a map's tiles cover an area, and the deepest level with detail there. */
export interface Reach {
  readonly kind: 'whole' | 'part';
  readonly maxZoom: number;
}

export type Coverage = { readonly kind: 'none' } | (Reach & { readonly name: string });

export const OSM_REFUSAL =
  'These are OpenStreetMap’s own tiles, whose usage policy forbids keeping them offline. Use a map file or another source.';
