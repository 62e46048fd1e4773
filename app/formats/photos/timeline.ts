import { formatSpan } from '../../shared/exchange/camera-clock';
import { SCALE, type Position } from '../../shared/notes/position';
import type { Track, TrackPoint } from '../gpx/tracks';

type Timed = TrackPoint & { readonly at: number };

/** Between points further apart in time, nobody knows where the camera was. */
const MAX_GAP = 5 * 60_000;

const TURN = 360 * SCALE;
const wrap = (lon: number): number => lon - TURN * Math.round(lon / TURN);

export const formatMoment = (time: number): string =>
  `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} UTC`;

/** Where tracks were at each moment. Where they overlap in time, the one that began first counts. */
export class Timeline {
  private readonly segments: readonly (readonly Timed[])[];
  readonly first: Timed | undefined;
  private readonly end: number;

  constructor(tracks: readonly Track[]) {
    this.segments = tracks
      .flatMap(({ segments }) => segments)
      .map((points) => points.filter((point): point is Timed => point.at !== undefined))
      .filter((points) => points.length > 0)
      .map((points) => points.sort((a, b) => a.at - b.at))
      .sort((a, b) => (a[0]?.at ?? 0) - (b[0]?.at ?? 0));
    this.first = this.segments[0]?.[0];
    this.end = this.segments.reduce((end, one) => Math.max(end, one.at(-1)?.at ?? end), -Infinity);
  }

  positionAt(time: number): Position | undefined {
    for (const points of this.segments) {
      const position = along(points, time);
      if (position) return position;
    }
    return undefined;
  }

  /** Why there is no position at that time, as a sentence. */
  explain(time: number): string {
    const taken = `It was taken at ${formatMoment(time)}`;
    const start = this.first?.at ?? 0;
    if (time < start) return `${taken}, ${formatSpan(start - time)} before the track begins.`;
    if (time > this.end) return `${taken}, ${formatSpan(time - this.end)} after the track ends.`;
    return `${taken}, during a gap in the track.`;
  }
}

function along(points: readonly Timed[], time: number): Position | undefined {
  let [low, high] = [0, points.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((points[middle]?.at ?? Infinity) < time) low = middle + 1;
    else high = middle;
  }
  const [before, after] = [points[low - 1], points[low]];
  if (after?.at === time) return after;
  if (!before || !after || after.at - before.at > MAX_GAP) return undefined;
  const share = (time - before.at) / (after.at - before.at);
  return {
    lat: Math.round(before.lat + (after.lat - before.lat) * share),
    lon: wrap(Math.round(before.lon + wrap(after.lon - before.lon) * share)),
  };
}
