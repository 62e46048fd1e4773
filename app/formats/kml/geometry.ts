import type { LonLat, Shape } from '../records/centre';
import { parseDecimal } from '../records/draft';
import { childOf, childrenOf, findAll, textOf, type XmlElement } from '../text/elements';
import type { Coordinates, Tuple } from './coordinates';

const GEOMETRIES = ['Point', 'Model', 'LineString', 'LinearRing', 'Polygon', 'Track'];

/** The parts of a placemark, however they are grouped. */
export const geometriesOf = (placemark: XmlElement): XmlElement[] => findAll(placemark, GEOMETRIES);

export const isPoint = ({ name }: XmlElement): boolean =>
  ['Point', 'Model', 'Camera'].includes(name);

function tuplesOf(geometry: XmlElement, coordinates: Coordinates): Tuple[] {
  if (geometry.name === 'Track')
    return childrenOf(geometry, 'coord').map(({ text }) => coordinates.point(text));
  if (isPoint(geometry)) return [pointOf(geometry, coordinates)];
  return coordinates.path(textOf(geometry, 'coordinates') ?? '');
}

export function pointOf(geometry: XmlElement, coordinates: Coordinates): Tuple {
  const location = geometry.name === 'Camera' ? geometry : childOf(geometry, 'Location');
  if (!location) return coordinates.point(textOf(geometry, 'coordinates') ?? '');
  return ['longitude', 'latitude'].map((name) => parseDecimal(textOf(location, name)));
}

export function shapeOf(geometries: readonly XmlElement[], coordinates: Coordinates): Shape {
  const pathOf = (geometry: XmlElement): LonLat[] =>
    tuplesOf(geometry, coordinates).map(([x = NaN, y = NaN]) => [x, y]);
  const ringsOf = (polygon: XmlElement): LonLat[][] =>
    [...childrenOf(polygon, 'outerBoundaryIs'), ...childrenOf(polygon, 'innerBoundaryIs')]
      .flatMap((boundary) => childrenOf(boundary, 'LinearRing'))
      .map(pathOf);
  return {
    points: geometries.filter(isPoint).flatMap(pathOf),
    lines: geometries.filter(({ name }) => /^(Line|Track)/.test(name)).map(pathOf),
    areas: geometries.filter(({ name }) => name === 'Polygon').map(ringsOf),
  };
}
