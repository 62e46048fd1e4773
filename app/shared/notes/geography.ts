import { toDegrees, type Position } from './position';

/** In degrees. West is greater than east when the box crosses the antimeridian. */
export type Bounds = readonly [west: number, south: number, east: number, north: number];

const EARTH_RADIUS = 6_371_008.8;

const radians = (scaled: number): number => (toDegrees(scaled) * Math.PI) / 180;

/** Edges are inside. */
export function isInside(position: Position, [west, south, east, north]: Bounds): boolean {
  const lat = toDegrees(position.lat);
  const lon = toDegrees(position.lon);
  return (
    lat >= south &&
    lat <= north &&
    (west <= east ? lon >= west && lon <= east : lon >= west || lon <= east)
  );
}

/** A map's view, whose longitudes run on past ±180, as bounds. */
export function wrapBounds([west, south, east, north]: Bounds): Bounds {
  if (east - west >= 360) return [-180, south, 180, north];
  const wrap = (lon: number): number => lon - 360 * Math.round(lon / 360);
  return [wrap(west), south, wrap(east), north];
}

/** In metres, along a sphere. */
export function distanceBetween(a: Position, b: Position): number {
  const haversine =
    Math.sin(radians(b.lat - a.lat) / 2) ** 2 +
    Math.cos(radians(a.lat)) * Math.cos(radians(b.lat)) * Math.sin(radians(b.lon - a.lon) / 2) ** 2;
  return 2 * EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/** The direction in which to set out, in degrees clockwise from true north, from 0 up to 360. */
export function bearingBetween(from: Position, to: Position): number {
  const [a, b, across] = [radians(from.lat), radians(to.lat), radians(to.lon - from.lon)];
  const east = Math.sin(across) * Math.cos(b);
  const north = Math.cos(a) * Math.sin(b) - Math.sin(a) * Math.cos(b) * Math.cos(across);
  return ((Math.atan2(east, north) * 180) / Math.PI + 360) % 360;
}

/** For distances over which the ground is as good as flat. */
export const METRES_PER_DEGREE = (EARTH_RADIUS * Math.PI) / 180;
