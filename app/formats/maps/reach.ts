import type { MapFacts, Reach } from '../../shared/maps/map';
import { clip, holds, rangeOf, sampleOf, type Tile } from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import type { TileArchive } from './archive';
import { substanceOf } from './tile-data';

const SAMPLE_SIDE = 10;
/** A place with tiles this deep is well covered, however much deeper the rest goes. */
const AMPLE_ZOOM = 14;

/** Looks down through the tiles at a grid of places. Undefined if none of them has detail. */
export async function reachOf(
  archive: TileArchive,
  { bounds, minZoom, maxZoom }: MapFacts,
  area: Bounds,
): Promise<Reach | undefined> {
  const known = new Map<string, ReturnType<typeof substanceOf>>();
  const places = clip(area, bounds).flatMap((box) => sampleOf(rangeOf(box, maxZoom), SAMPLE_SIDE));
  let [deepestDetail, shallowestEnd] = [-1, maxZoom];
  for (const [, x, y] of places) {
    let end = -Infinity;
    for (let zoom = maxZoom; zoom >= minZoom; zoom--) {
      const tile: Tile = [zoom, x >> (maxZoom - zoom), y >> (maxZoom - zoom)];
      const substance = known.get(tile.join()) ?? substanceOf(await archive.read(tile));
      known.set(tile.join(), substance);
      if (substance !== 'none') end = Math.max(end, zoom);
      if (substance !== 'detail') continue;
      deepestDetail = Math.max(deepestDetail, zoom);
      break;
    }
    shallowestEnd = Math.min(shallowestEnd, end);
  }
  if (deepestDetail < 0) return undefined;
  // Makers leave out tiles with nothing in them, so a level's gap is no hole.
  const isEven = shallowestEnd >= Math.min(deepestDetail - 1, AMPLE_ZOOM);
  return { kind: isEven && holds(bounds, area) ? 'whole' : 'part', maxZoom: deepestDetail };
}
