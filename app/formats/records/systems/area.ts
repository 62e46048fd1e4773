import type { LonLat } from '../centre';

/** West is greater than east in one that crosses the antimeridian. */
export interface Area {
  readonly west: number;
  readonly south: number;
  readonly east: number;
  readonly north: number;
}

/** Grids are used well beyond their stated area: all of Norway is mapped in one UTM zone. */
const [MIN_MARGIN, MAX_MARGIN] = [1, 5.5];

const eastwards = (from: number, to: number): number => (((to - from) % 360) + 360) % 360;
const widthOf = ({ west, east }: Area): number => east - west + (east < west ? 360 : 0);
const shrinkAt = (lat: number): number => Math.cos((lat * Math.PI) / 180);

/** `margin` is in degrees of latitude. */
export function contains(area: Area, [lon, lat]: LonLat, margin = 0): boolean {
  const sideways = margin / shrinkAt(lat);
  return (
    lat >= area.south - margin &&
    lat <= area.north + margin &&
    eastwards(area.west - sideways, lon) <= widthOf(area) + 2 * sideways
  );
}

/** With a margin of half its size, so that a small grid still shows up swapped numbers. */
export function isNear(area: Area, point: LonLat): boolean {
  const { south, north } = area;
  const size = Math.max(north - south, widthOf(area) * shrinkAt((south + north) / 2));
  return contains(area, point, Math.min(MAX_MARGIN, Math.max(MIN_MARGIN, size / 2)));
}

export function pointsAcross(area: Area): LonLat[] {
  const steps = [0.1, 0.3, 0.5, 0.7, 0.9];
  const { west, south, north } = area;
  return steps.flatMap((x) =>
    steps.map((y): LonLat => [west + x * widthOf(area), south + y * (north - south)]),
  );
}
