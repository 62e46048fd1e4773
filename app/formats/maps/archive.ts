import type { Tile, TileRange } from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { FormatError } from '../error';

/** Where an archive's tiles are, whatever its metadata claims. */
export interface Survey {
  /** Shallowest first. Levels too large to go through are left out. */
  readonly levels: readonly TileRange[];
  readonly maxZoom: number;
  /** Tiles worth looking into, shallowest first. */
  readonly examples: readonly Tile[];
}

/** A PMTiles or MBTiles file, read piece by piece. */
export interface TileArchive {
  readonly declaredBounds: Bounds | undefined;
  metadata(): Promise<Readonly<Record<string, unknown>>>;
  survey(): Promise<Survey>;
  /** Decompressed. Undefined where there is no tile, or an empty one. */
  read(tile: Tile): Promise<Uint8Array | undefined>;
}

const WAY_OUT = 'Copy or download it again.';
export const damaged = (): FormatError => new FormatError(`The map is damaged. ${WAY_OUT}`);
export const incomplete = (): FormatError => new FormatError(`The map is cut short. ${WAY_OUT}`);

/** Undefined unless the numbers are a box with an inside. */
export function boundsFrom(numbers: readonly number[]): Bounds | undefined {
  const [west = NaN, south = NaN, east = NaN, north = NaN] = numbers;
  if (west < east && south < north) return [west, south, east, north];
  return west > east && south < north ? [-180, south, 180, north] : undefined;
}

export function parseMetadata(json: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(json) as object) };
  } catch {
    // The tiles can be drawn without it.
    return {};
  }
}
