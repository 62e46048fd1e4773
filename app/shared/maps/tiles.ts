import type { Bounds } from '../notes/geography';
import { projectX, projectY, unprojectX, unprojectY } from './mercator';

/** Rows count from the north. */
export type Tile = readonly [zoom: number, x: number, y: number];

/** The tiles of one level, edges included. */
export interface TileRange {
  readonly zoom: number;
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export const DEEPEST_ZOOM = 24;
export const WORLD: Bounds = [-180, unprojectY(1), 180, unprojectY(0)];

/** An area as boxes that do not cross the antimeridian. */
export const boxesOf = ([west, south, east, north]: Bounds): Bounds[] =>
  west <= east
    ? [[west, south, east, north]]
    : [
        [west, south, 180, north],
        [-180, south, east, north],
      ];

export function intersect(a: Bounds, b: Bounds): Bounds | undefined {
  const [west, south] = [Math.max(a[0], b[0]), Math.max(a[1], b[1])];
  const [east, north] = [Math.min(a[2], b[2]), Math.min(a[3], b[3])];
  return west <= east && south <= north ? [west, south, east, north] : undefined;
}

/** The parts of an area that lie inside a box. */
export const clip = (area: Bounds, box: Bounds): Bounds[] =>
  boxesOf(area)
    .map((part) => intersect(part, box))
    .filter((part) => part !== undefined);

export const enclose = (boxes: readonly Bounds[]): Bounds => [
  Math.min(...boxes.map((box) => box[0])),
  Math.min(...boxes.map((box) => box[1])),
  Math.max(...boxes.map((box) => box[2])),
  Math.max(...boxes.map((box) => box[3])),
];

/** How much of the world map some boxes take, from 0 to 1. */
export const shareOfWorld = (...boxes: readonly Bounds[]): number =>
  boxes.reduce(
    (sum, [west, south, east, north]) =>
      sum + (projectX(east) - projectX(west)) * (projectY(south) - projectY(north)),
    0,
  );

export const isWorldwide = (box: Bounds): boolean => shareOfWorld(box) > 0.6;

/** Whether a box holds an area, but for a sliver. */
export const holds = (box: Bounds, area: Bounds): boolean =>
  clip(area, box).length > 0 &&
  shareOfWorld(...clip(area, box)) >= 0.99 * shareOfWorld(...boxesOf(area));

export function rangeOf([west, south, east, north]: Bounds, zoom: number): TileRange {
  const side = 2 ** zoom;
  // An edge that lies on a tile's border must not bring in the tile beyond it.
  const index = (at: number, nudge: number): number =>
    Math.max(0, Math.min(side - 1, Math.floor(at * side + nudge)));
  const [left, top] = [index(projectX(west), 1e-6), index(projectY(north), 1e-6)];
  const right = Math.max(left, index(projectX(east), -1e-6));
  return { zoom, left, top, right, bottom: Math.max(top, index(projectY(south), -1e-6)) };
}

export function boxOf({ zoom, left, top, right, bottom }: TileRange): Bounds {
  const side = 2 ** zoom;
  return [
    unprojectX(left / side),
    unprojectY((bottom + 1) / side),
    unprojectX((right + 1) / side),
    unprojectY(top / side),
  ];
}

export const boxOfTile = ([zoom, x, y]: Tile): Bounds =>
  boxOf({ zoom, left: x, right: x, top: y, bottom: y });

/** The tiles under an area, as ranges that share none. */
export function rangesOf(boxes: readonly Bounds[], zoom: number): TileRange[] {
  const ranges = boxes.map((box) => rangeOf(box, zoom));
  const [first, second] = ranges;
  const meet = first && second && first.left <= second.right && second.left <= first.right;
  return meet ? [rangeOf(enclose(boxes), zoom)] : ranges;
}

export const sizeOf = ({ left, top, right, bottom }: TileRange): number =>
  (right - left + 1) * (bottom - top + 1);

export const zoomsBetween = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

export const countTiles = (boxes: readonly Bounds[], minZoom: number, maxZoom: number): number =>
  zoomsBetween(minZoom, maxZoom)
    .flatMap((zoom) => rangesOf(boxes, zoom))
    .reduce((sum, range) => sum + sizeOf(range), 0);

/** Up to `side` × `side` tiles, spread evenly over a range. */
export function sampleOf({ zoom, left, top, right, bottom }: TileRange, side: number): Tile[] {
  const spread = (first: number, last: number): number[] => {
    const length = Math.min(side, last - first + 1);
    const step = (last - first + 1) / length;
    return Array.from({ length }, (_, index) => first + Math.floor((index + 0.5) * step));
  };
  return spread(left, right).flatMap((x) => spread(top, bottom).map((y): Tile => [zoom, x, y]));
}
