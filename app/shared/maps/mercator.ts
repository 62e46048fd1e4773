const MAX_LATITUDE = 85.051129;

export const clampLatitude = (lat: number): number =>
  Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, lat));

/** Web Mercator, with the world from 0 to 1 each way. */
export const projectX = (lon: number): number => lon / 360 + 0.5;
export function projectY(lat: number): number {
  const radians = (clampLatitude(lat) * Math.PI) / 180;
  return 0.5 - Math.asinh(Math.tan(radians)) / (2 * Math.PI);
}
export const unprojectX = (x: number): number => (x - 0.5) * 360;
export const unprojectY = (y: number): number =>
  (Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) * 180) / Math.PI;
