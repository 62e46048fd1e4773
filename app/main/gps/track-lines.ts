import type { Track } from '../../formats/gpx/tracks';
import type { TrackLayer } from '../../shared/gps/bridge';
import { distanceBetween, METRES_PER_DEGREE } from '../../shared/notes/geography';
import { SCALE, toDegrees, type Position } from '../../shared/notes/position';

type Point = [lon: number, lat: number];

/** How far, in metres, the drawn line may stray from the recorded one, unless it has too many points. */
const TOLERANCE = 0.25;
export const MAX_POINTS = 100_000;
/** Thinning takes up to the square of its input, so it goes a stretch at a time. */
const STRETCH = 256;
/** The map can draw only so many vertices of one line. */
const PIECE = 2000;

export interface TrackLines extends Pick<TrackLayer, 'metres' | 'bounds'> {
  readonly lines: Point[][];
}

export function linesOf(tracks: readonly Track[]): TrackLines {
  const segments = tracks.flatMap((track) => track.segments);
  let metres = 0;
  for (const segment of segments)
    segment.forEach(
      (point, index) => (metres += distanceBetween(segment[index - 1] ?? point, point)),
    );

  const firstLon = segments[0]?.[0]?.lon ?? 0;
  let lines = segments.map((segment) => unwrapped(segment, firstLon));
  // Every line keeps its ends, however coarse it gets.
  const limit = MAX_POINTS + 2 * lines.length;
  let tolerance = TOLERANCE;
  do {
    lines = lines.map((line) => thinned(line, tolerance));
    tolerance *= 3;
  } while (lines.reduce((sum, line) => sum + line.length, 0) > limit);

  let [west, south, east, north] = [Infinity, 90, -Infinity, -90];
  for (const [lon, lat] of lines.flat()) {
    [west, east] = [Math.min(west, lon), Math.max(east, lon)];
    [south, north] = [Math.min(south, lat), Math.max(north, lat)];
  }
  return { lines: lines.flatMap(inPieces), metres, bounds: [west, south, east, north] };
}

const inPieces = (line: readonly Point[]): Point[][] =>
  Array.from({ length: Math.ceil((line.length - 1) / PIECE) }, (_, index) =>
    line.slice(index * PIECE, (index + 1) * PIECE + 1),
  );

/** A line that crosses the antimeridian runs on past 180°, and not back round the world. */
function unwrapped(segment: readonly Position[], near: number): Point[] {
  const turn = 360 * SCALE;
  const line = segment.map(({ lon, lat }): Point => {
    near = lon - turn * Math.round((lon - near) / turn);
    return [toDegrees(near), toDegrees(lat)];
  });
  return line.length === 1 ? [...line, ...line] : line;
}

/** Douglas and Peucker's method. */
function thinned(line: readonly Point[], tolerance: number): Point[] {
  const limit = (tolerance / METRES_PER_DEGREE) ** 2;
  const kept = new Uint8Array(line.length);
  const split = (first: number, last: number): void => {
    kept[first] = kept[last] = 1;
    const [from, to] = [line[first], line[last]];
    if (!from || !to) return;
    const squeeze = Math.cos((from[1] * Math.PI) / 180);
    const [dx, dy] = [(to[0] - from[0]) * squeeze, to[1] - from[1]];
    let [farthest, most] = [0, limit];
    for (let index = first + 1; index < last; index++) {
      const point = line[index] ?? from;
      const x = (point[0] - from[0]) * squeeze;
      const y = point[1] - from[1];
      const along = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const off = (x - along * dx) ** 2 + (y - along * dy) ** 2;
      if (off > most) [farthest, most] = [index, off];
    }
    if (!farthest) return;
    split(first, farthest);
    split(farthest, last);
  };
  for (let start = 0; start < line.length - 1; start += STRETCH)
    split(start, Math.min(start + STRETCH, line.length - 1));
  return line.filter((_, index) => kept[index]);
}
