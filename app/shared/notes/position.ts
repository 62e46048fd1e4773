/** Degrees × 10^7, as integers. */
export interface Position {
  readonly lat: number;
  readonly lon: number;
}

export const SCALE = 1e7;

/** Halves round away from zero, as on openstreetmap.org. */
export function toScaled(degrees: number): number {
  // The product is inexact, so a written half can land just below .5 without the nudge.
  const scaled = Math.floor(Math.abs(degrees) * SCALE + 0.500001);
  return degrees < 0 && scaled !== 0 ? -scaled : scaled;
}

export const toDegrees = (scaled: number): number => scaled / SCALE;

export const fromDegrees = (lat: number, lon: number): Position => ({
  lat: toScaled(lat),
  lon: toScaled(lon),
});

export const isOnGlobe = ({ lat, lon }: Position): boolean =>
  Number.isInteger(lat) &&
  Number.isInteger(lon) &&
  Math.abs(lat) <= 90 * SCALE &&
  Math.abs(lon) <= 180 * SCALE;

/** Seven decimals, never in exponent form. */
export const formatDegrees = (scaled: number): string => toDegrees(scaled).toFixed(7);

export function formatPosition({ lat, lon }: Position): string {
  const short = (scaled: number): string => formatDegrees(scaled).replace(/\.?0+$/, '');
  return `${short(lat)}, ${short(lon)}`;
}

/** OpenStreetMap's quad tile: 16 bits of x and of y, interleaved, unsigned. */
export function tileOf({ lat, lon }: Position): number {
  const x = Math.round(((toDegrees(lon) + 180) * 65535) / 360);
  const y = Math.round(((toDegrees(lat) + 90) * 65535) / 180);
  let tile = 0;
  for (let bit = 15; bit >= 0; bit--)
    tile = (tile << 2) | (((x >> bit) & 1) << 1) | ((y >> bit) & 1);
  return tile >>> 0;
}
