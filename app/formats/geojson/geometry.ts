import type { LonLat, Shape } from '../records/centre';
import { parseDecimal } from '../records/draft';
import { normalWord } from '../records/thread';
import { asObject, asText, type Json, type JsonObject } from '../text/json';

export const typeOf = (object: JsonObject): string => normalWord(asText(object.type));

export const isGeometry = (type: string): boolean =>
  /^((multi)?(point|linestring|polygon)|geometrycollection)$/.test(type);

export const listOf = (value: Json | undefined): Json[] => (Array.isArray(value) ? value : []);

const numbersOf = (position: Json | undefined): number[] =>
  listOf(position).map((number) => parseDecimal(asText(number)));

/** Undefined for a shape. A GIS saves the points of some layers as MultiPoints or collections of one. */
export function pointOf(geometry: JsonObject): number[] | undefined {
  const [type, members] = [typeOf(geometry), listOf(geometry.coordinates ?? geometry.geometries)];
  if (type === 'point') return numbersOf(members);
  if (members.length !== 1) return undefined;
  if (type === 'geometrycollection') return pointOf(asObject(members[0]));
  return type === 'multipoint' ? numbersOf(members[0]) : undefined;
}

export function shapeOf(geometry: JsonObject): Shape {
  const pathOf = (positions: Json): LonLat[] =>
    listOf(positions)
      .map(numbersOf)
      .map(([x = NaN, y = NaN]) => [x, y]);
  const partsOf = (one: JsonObject, kind: string): Json[] => {
    const [type, coordinates] = [typeOf(one), listOf(one.coordinates)];
    if (type === kind) return [coordinates];
    if (type === `multi${kind}`) return coordinates;
    return listOf(one.geometries).flatMap((member) => partsOf(asObject(member), kind));
  };
  return {
    points: pathOf(partsOf(geometry, 'point')),
    lines: partsOf(geometry, 'linestring').map(pathOf),
    areas: partsOf(geometry, 'polygon').map((rings) => listOf(rings).map(pathOf)),
  };
}
