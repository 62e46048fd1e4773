import type { Reader, Source } from '../format';
import { oscReader, tagsIn } from '../notes-api/read';
import type { LonLat } from '../records/centre';
import { parseDecimal } from '../records/draft';
import type { Intake } from '../records/intake';
import { mentions } from '../text/decode';
import { childOf, childrenOf, parseElements, type XmlElement } from '../text/elements';
import { rootElement } from '../text/xml';
import { MapElements, type MapElement, type Member } from './elements';

/** Overpass puts its licence in a `<note>` too, but one without attributes. */
const NOTE = /<note\s+\w/;

export const osmReader: Reader = {
  name: 'OpenStreetMap XML',
  extensions: ['osm'],
  recognises: ({ head }) =>
    /^(osm|osmChange)$/.test(rootElement(head) ?? '') &&
    /<(node|way|relation)\s/.test(head) &&
    !NOTE.test(head),
  read,
};

async function* read(source: Source, intake: Intake): AsyncGenerator<void> {
  const isChanges = rootElement(source.head) === 'osmChange';
  // OsmAnd writes its notes after the edits of the map.
  if (isChanges && (await mentions(source.preview(), NOTE))) {
    yield* oscReader.read(source, intake);
    return;
  }
  const elements = new MapElements(intake, { shapes: source.options.shapes, isChanges });
  yield* parseElements(source.text(), intake, (element, parents) => {
    if (element.name === 'remark') elements.remark(element.text);
    if (!/^(node|way|relation)$/.test(element.name)) return parents.length === 1;
    // A diff from Overpass has each element as it was and as it is.
    if (parents.at(-1)?.name !== 'old') elements.add(toElement(element, parents));
    return true;
  });
  elements.finish();
}

const pathOf = (...elements: (XmlElement | undefined)[]): LonLat[] =>
  elements.flatMap((element): LonLat[] => {
    const { lat, lon } = element?.attributes ?? {};
    return lat === undefined ? [] : [[parseDecimal(lon), parseDecimal(lat)]];
  });

function toMember(member: XmlElement): Member {
  const { type = 'node', ref = '', role } = member.attributes;
  const path = [member, ...childrenOf(member, 'nd')].flatMap((corner) => pathOf(corner));
  return { id: `${type}/${ref}`, role, path };
}

function toElement(element: XmlElement, parents: readonly XmlElement[]): MapElement {
  const { id = '', timestamp, user, uid, action, visible } = element.attributes;
  return {
    where: `line ${element.line}`,
    id: `${element.name}/${id || `-line${element.line}`}`,
    tags: tagsIn(element),
    position: pathOf(element, childOf(element, 'center'))[0],
    members: element.children
      .filter(({ name }) => name === 'nd' || name === 'member')
      .map(toMember),
    time: timestamp,
    user,
    uid,
    isDeleted:
      action === 'delete' ||
      visible === 'false' ||
      parents.some(({ name, attributes }) => name === 'delete' || attributes.type === 'delete'),
  };
}
