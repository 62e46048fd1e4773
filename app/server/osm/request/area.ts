import type { Bounds } from '../../../shared/notes/geography';
import { ApiError } from '../../errors';

export const MAX_AREA = 25;

/** As upstream does, it reads a non-number as 0 and clamps the rest to the world. */
export function readArea(bbox: string): Bounds {
  const edges = bbox.split(',').map((text, index) => {
    const most = index % 2 === 0 ? 180 : 90;
    return Math.max(-most, Math.min(most, parseFloat(text) || 0));
  });
  if (edges.length !== 4)
    throw new ApiError(400, 'The parameter bbox must be of the form west,south,east,north.');
  const [west = 0, south = 0, east = 0, north = 0] = edges;
  if (west > east)
    throw new ApiError(
      400,
      'The west edge of the bbox lies east of its east edge. Split a box that crosses the antimeridian.',
    );
  if (south > north)
    throw new ApiError(400, 'The south edge of the bbox lies north of its north edge.');
  if ((east - west) * (north - south) > MAX_AREA + 1e-9)
    throw new ApiError(
      400,
      `The maximum bbox size is ${MAX_AREA} square degrees, and your request was too large. Request a smaller area.`,
    );
  return [west, south, east, north];
}
