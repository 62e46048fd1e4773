import type { LngLatBounds } from 'maplibre-gl';

/** Round lines of latitude and longitude, which give a sense of place where the overview has none. */
export function gridLines(bounds: LngLatBounds, zoom: number): GeoJSON.MultiLineString {
  const coordinates: number[][][] = [];
  if (zoom >= 6) {
    const wanted = (360 / 2 ** zoom) * 0.15;
    const decade = 10 ** Math.floor(Math.log10(wanted));
    const step = decade * ([1, 2, 5].find((factor) => factor * decade >= wanted) ?? 10);
    const [west, south] = [bounds.getWest(), bounds.getSouth()].map(
      (edge) => (Math.floor(edge / step) - 3) * step,
    ) as [number, number];
    const [east, north] = [bounds.getEast() + 3 * step, bounds.getNorth() + 3 * step];
    for (let lon = west; lon <= east; lon += step)
      coordinates.push([
        [lon, south],
        [lon, north],
      ]);
    for (let lat = south; lat <= north; lat += step)
      coordinates.push([
        [west, lat],
        [east, lat],
      ]);
  }
  return { type: 'MultiLineString', coordinates };
}
