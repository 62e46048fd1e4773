import type { Reader } from '../format';
import { listOf } from '../geojson/geometry';
import { flatten } from '../json/fields';
import { outlineOf } from '../json/outline';
import type { LonLat } from '../records/centre';
import { parseDecimal } from '../records/draft';
import { asObject, asText, parseJson, type Json, type JsonObject } from '../text/json';
import { MapElements, type MapElement, type Member } from './elements';

/** The OSM API's own JSON is the same. */
export const overpassReader: Reader = {
  name: 'Overpass JSON',
  extensions: [],
  recognises: ({ head }) =>
    outlineOf(head).has(/^\.osm3s$|^\.elements\[\]\.type=(node|way|relation)$/),
  async *read(source, intake): AsyncGenerator<void> {
    const elements = new MapElements(intake, source.options);
    yield* parseJson(source.text(), {
      list: 'elements',
      item(value, line): void {
        const element = asObject(value);
        if (element.type !== 'count') elements.add(toElement(element, line));
      },
      member(key, value): void {
        if (key === 'remark') elements.remark(asText(value) ?? '');
      },
      repair: (where, reason) => intake.repair(where, reason),
    });
    elements.finish();
  },
};

const pathOf = (corners: readonly (Json | undefined)[]): LonLat[] =>
  corners
    .map(asObject)
    .flatMap(({ lat, lon }): LonLat[] =>
      lat ? [[parseDecimal(asText(lon)), parseDecimal(asText(lat))]] : [],
    );

const idOf = (type: Json | undefined, number: Json | undefined): string =>
  `${asText(type) ?? ''}/${asText(number)?.replace(/\.0+$/, '') ?? ''}`;

function membersOf({ geometry, nodes, members }: JsonObject): Member[] {
  if (geometry) return [{ id: '', path: pathOf(listOf(geometry)) }];
  if (nodes) return listOf(nodes).map((number) => ({ id: idOf('node', number), path: [] }));
  return listOf(members)
    .map(asObject)
    .map((member) => ({
      id: idOf(member.type, member.ref),
      role: asText(member.role),
      path: pathOf([member, ...listOf(member.geometry)]),
    }));
}

function toElement(element: JsonObject, line: number): MapElement {
  const id = idOf(element.type, element.id);
  return {
    where: `${id.slice(0, 40)} (line ${line})`,
    id,
    tags: flatten(asObject(element.tags)),
    position: pathOf([element, element.center])[0],
    members: membersOf(element),
    time: asText(element.timestamp),
    user: asText(element.user),
    uid: asText(element.uid),
    isDeleted: element.visible === false,
  };
}
