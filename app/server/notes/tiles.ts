import type { Bounds } from '../../shared/notes/geography';
import { fromDegrees, tileOf, type Position } from '../../shared/notes/position';

/** A box that does not cross the antimeridian, by its south-west and north-east corners. */
export type Corners = readonly [Position, Position];

export type TileRange = [first: number, last: number];

const MAX_CELLS = 16;

const clamp = (degrees: number, most: number): number => Math.max(-most, Math.min(most, degrees));

const cornerAt = (lat: number, lon: number): Position =>
  fromDegrees(clamp(lat, 90), clamp(lon, 180));

export function cornersOf([west, south, east, north]: Bounds): Corners[] {
  const between = (from: number, to: number): Corners => [
    cornerAt(south, from),
    cornerAt(north, to),
  ];
  return west <= east ? [between(west, east)] : [between(west, 180), between(-180, east)];
}

/** Every second bit of a tile, from `lowest`: 1 for its column, 0 for its row. */
function axisOf(tile: number, lowest: number): number {
  let axis = 0;
  for (let bit = 0; bit < 16; bit++) axis |= ((tile >>> (2 * bit + lowest)) & 1) << bit;
  return axis;
}

/** Halves the quad tree's cells for as long as few enough of them touch the box. */
function cellsOver([southWest, northEast]: Corners): TileRange[] {
  const [low, high] = [tileOf(southWest), tileOf(northEast)];
  const touches = ([first, last]: TileRange): boolean =>
    [0, 1].every(
      (axis) =>
        axisOf(first, axis) <= axisOf(high, axis) && axisOf(last, axis) >= axisOf(low, axis),
    );
  let cells: TileRange[] = [[0, 2 ** 32 - 1]];
  for (let size = 2 ** 31; size >= 1; size /= 2) {
    const halves = cells
      .flatMap(([first, last]): TileRange[] => [
        [first, first + size - 1],
        [first + size, last],
      ])
      .filter(touches);
    if (halves.length > MAX_CELLS) break;
    cells = halves;
  }
  return cells;
}

/** A few ranges of tiles, apart from each other, that hold every position in the boxes. */
export function tileRanges(boxes: readonly Corners[]): TileRange[] {
  const ranges: TileRange[] = [];
  for (const [first, last] of boxes.flatMap(cellsOver).sort((a, b) => a[0] - b[0])) {
    const previous = ranges.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else ranges.push([first, last]);
  }
  return ranges;
}
