import type { Geometry, Position } from 'geojson';
import type { LonLat, Shape } from '../records/centre';

/** All that a geometry consists of, however it is nested. */
export interface Parts {
  readonly points: Position[];
  readonly lines: Position[][];
  readonly areas: Position[][][];
}

export function partsOf(
  geometry: Geometry | null,
  parts: Parts = { points: [], lines: [], areas: [] },
): Parts {
  const add = <Part extends unknown[]>(list: Part[], found: readonly Part[]): void => {
    for (const part of found) if (part.length > 0) list.push(part);
  };
  if (geometry?.type === 'Point') add(parts.points, [geometry.coordinates]);
  else if (geometry?.type === 'MultiPoint') add(parts.points, geometry.coordinates);
  else if (geometry?.type === 'LineString') add(parts.lines, [geometry.coordinates]);
  else if (geometry?.type === 'MultiLineString') add(parts.lines, geometry.coordinates);
  else if (geometry?.type === 'Polygon') add(parts.areas, [geometry.coordinates]);
  else if (geometry?.type === 'MultiPolygon') add(parts.areas, geometry.coordinates);
  else for (const member of geometry?.geometries ?? []) partsOf(member, parts);
  return parts;
}

export const pairOf = ([x = NaN, y = NaN]: Position): LonLat => [x, y];

export const shapeOf = ({ points, lines, areas }: Parts): Shape => ({
  points: points.map(pairOf),
  lines: lines.map((line) => line.map(pairOf)),
  areas: areas.map((rings) => rings.map((ring) => ring.map(pairOf))),
});
