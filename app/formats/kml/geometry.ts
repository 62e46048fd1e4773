import type { LonLat, Shape } from '../records/centre';
import { parseDecimal } from '../records/draft';
import { childOf, childrenOf, findAll, textOf, type XmlElement } from '../text/elements';

const GEOMETRIES = ['Point', 'Model', 'LineString', 'LinearRing', 'Polygon', 'Track'];

/** The parts of a placemark, however they are grouped. */
export const geometriesOf = (placemark: XmlElement): XmlElement[] => findAll(placemark, GEOMETRIES);

export const isPoint = ({ name }: XmlElement): boolean =>
  ['Point', 'Model', 'Camera'].includes(name);

function tuplesOf(geometry: XmlElement): number[][] {
  if (geometry.name === 'Track')
    return childrenOf(geometry, 'coord').map(({ text }) => numbersOf(text.trim().split(/[\s,]+/)));
  const location = geometry.name === 'Camera' ? geometry : childOf(geometry, 'Location');
  if (location) return [numbersOf([textOf(location, 'longitude'), textOf(location, 'latitude')])];
  const text = textOf(geometry, 'coordinates') ?? '';
  const tuples = text.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').split(' ');
  return tuples.map((tuple) => numbersOf(tuple.replace(/,$/, '').split(',')));
}

/** More than three come from decimal commas, which cannot be told from the separators. */
const numbersOf = (texts: readonly (string | undefined)[]): number[] =>
  texts.length > 3 ? [] : texts.map((text) => parseDecimal(text));

export function pointOf(geometry: XmlElement): number[] {
  const [first = [], ...more] = tuplesOf(geometry);
  return more.length > 0 ? [] : first;
}

export function shapeOf(geometries: readonly XmlElement[]): Shape {
  const pathOf = (geometry: XmlElement): LonLat[] =>
    tuplesOf(geometry).map(([x = NaN, y = NaN]) => [x, y]);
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
