/** In degrees. */
export type LonLat = readonly [lon: number, lat: number];

type Path = readonly LonLat[];

/** Everything that one feature consists of. An area is its outline, then its holes. */
export interface Shape {
  readonly points?: Path;
  readonly lines?: readonly Path[];
  readonly areas?: readonly (readonly Path[])[];
}

export const NOWHERE: LonLat = [NaN, NaN];

export const swap = ([x, y]: LonLat): LonLat => [y, x];

export const fitsGlobe = ([lon, lat]: LonLat): boolean =>
  Math.abs(lon) <= 180 && Math.abs(lat) <= 90;

export const cornersOf = ({ points = [], lines = [], areas = [] }: Shape): LonLat[] =>
  [points, ...lines, ...areas.flat()].flat();

/** The centre once the corners have been converted. `next` gives them in the order of `cornersOf`. */
export const centreWith = ({ points, lines, areas }: Shape, next: () => LonLat): LonLat =>
  centreOf({
    points: points?.map(next),
    lines: lines?.map((line) => line.map(next)),
    areas: areas?.map((rings) => rings.map((ring) => ring.map(next))),
  });

/** Inside the largest area, else halfway along the longest line, else the most central point. */
export function centreOf({ points = [], lines = [], areas = [] }: Shape): LonLat {
  const outlined = areas.map((rings) => rings.map((ring) => unwrap(ring, rings[0]?.[0])));
  const area = greatest(outlined, ([outline = []]) => Math.abs(measure(outline).area));
  const paths = [...lines.map((line) => unwrap(line)), ...outlined.flat()];
  const [lon, lat] =
    (area && inside(area)) ??
    halfway(greatest(paths, lengthOf) ?? []) ??
    central(unwrap(points)) ??
    NOWHERE;
  const wasUnwrapped = Math.abs(lon) > 180 && Math.abs(lon) <= 540;
  return [wasUnwrapped ? lon - Math.sign(lon) * 360 : lon, lat];
}

function greatest<T>(items: readonly T[], sizeOf: (item: T) => number): T | undefined {
  let [best, bestSize]: [T | undefined, number] = [undefined, -Infinity];
  for (const item of items) {
    const size = sizeOf(item);
    if (size > bestSize) [best, bestSize] = [item, size];
  }
  return best;
}

/** Lets longitudes run on past 180°, so that a path across the antimeridian has no jump. */
function unwrap(path: Path, from?: LonLat): Path {
  const valid = path.filter(([lon, lat]) => Number.isFinite(lon + lat));
  let previous = (from ?? valid[0])?.[0] ?? 0;
  let offset = 0;
  return valid.map(([lon, lat]) => {
    const jump = Math.abs(lon - previous);
    // An edge from -180° to 180° goes round the world, and metres are left for the intake to refuse.
    const crosses = jump > 180 && jump < 360 && Math.abs(lon) <= 180;
    if (crosses) offset += Math.sign(previous - lon) * 360;
    previous = lon;
    return [lon + offset, lat];
  });
}

const edgesOf = (path: Path): (readonly [LonLat, LonLat])[] =>
  path.slice(1).map((to, index) => [path[index] ?? to, to]);

const closed = (ring: Path): Path => [...ring, ...ring.slice(0, 1)];

const distance = ([x1, y1]: LonLat, [x2, y2]: LonLat): number =>
  Math.hypot((x2 - x1) * Math.cos(((y1 + y2) * Math.PI) / 360), y2 - y1);

const lengthOf = (path: Path): number =>
  edgesOf(path).reduce((sum, [from, to]) => sum + distance(from, to), path.length > 0 ? 0 : -1);

function halfway(path: Path): LonLat | undefined {
  let left = lengthOf(path) / 2;
  for (const [from, to] of edgesOf(path)) {
    const share = left / distance(from, to);
    if (share <= 1)
      return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
    left -= distance(from, to);
  }
  return path[0];
}

function central(points: Path): LonLat | undefined {
  const mean = (axis: 0 | 1): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  const middle: LonLat = [mean(0), mean(1)];
  return greatest(points, (point) => -distance(point, middle));
}

/** Measured from the first corner, since a building's area would drown in the rounding of degrees. */
function measure(ring: Path): { area: number; centroid: LonLat } {
  const [x0, y0] = ring[0] ?? NOWHERE;
  let [area, x, y] = [0, 0, 0];
  for (const [[x1, y1], [x2, y2]] of edgesOf(ring)) {
    const cross = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
    area += cross;
    x += (x1 + x2 - 2 * x0) * cross;
    y += (y1 + y2 - 2 * y0) * cross;
  }
  return { area, centroid: [x0 + x / (3 * area), y0 + y / (3 * area)] };
}

/** The centroid, or where that falls in a bay or a hole, the middle of the widest part beside it. */
function inside(rings: readonly Path[]): LonLat | undefined {
  const [lon, lat] = measure(rings[0] ?? []).centroid;
  const crossings = rings
    .flatMap((ring) => edgesOf(closed(ring)))
    .filter(([from, to]) => from[1] > lat !== to[1] > lat)
    .map(([[x1, y1], [x2, y2]]) => x1 + ((lat - y1) / (y2 - y1)) * (x2 - x1))
    .sort((a, b) => a - b);
  const spans = crossings.flatMap((west, index) =>
    index % 2 === 0 ? [[west, crossings[index + 1] ?? west] as const] : [],
  );
  if (spans.some(([west, east]) => west < lon && lon < east)) return [lon, lat];
  const widest = greatest(spans, ([west, east]) => east - west);
  return widest && [(widest[0] + widest[1]) / 2, lat];
}
