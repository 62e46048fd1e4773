import type { Tag } from '../../shared/notes/tags';
import { plural } from '../../shared/notes/text';
import { FormatError } from '../error';
import type { Reader, Source } from '../format';
import { checkExportVersion, parseDecimal, type Draft, type DraftEvent } from '../records/draft';
import type { Intake } from '../records/intake';
import { childOf, childrenOf, parseElements, textOf, type XmlElement } from '../text/elements';
import { rootElement } from '../text/xml';
import { identify } from './identity';
import { OfflineNotes } from './offline-notes';
import { isVersionUrl, Versions } from './versions';

const MAP_ELEMENT = /^(node|way|relation|changeset)$/;

export const notesApiReader: Reader = {
  name: 'Notes API XML',
  extensions: ['xml'],
  recognises: ({ head }) => rootElement(head) === 'osm',
  read,
};

export const oscReader: Reader = {
  name: 'OsmAnd notes (.osc)',
  extensions: ['osc'],
  recognises: ({ head }) => rootElement(head) === 'osmChange',
  read,
};

async function* read(source: Source, intake: Intake): AsyncGenerator<void> {
  const [versions, offline] = [new Versions(intake), new OfflineNotes(intake)];
  let [notes, others] = [0, 0];
  yield* parseElements(source.text(), intake, (element, parents) => {
    checkExportVersion((parents[0] ?? element).attributes.cairn_format);
    if (MAP_ELEMENT.test(element.name)) others++;
    if (element.name !== 'note' || element.attributes.lat === undefined) {
      // Overpass puts its licence in a <note>.
      if (element.name === 'note' && element.children.length > 0)
        intake.skip(`line ${element.line}`, 'The position is missing or not a number.');
      return parents.length === 1 || MAP_ELEMENT.test(element.name);
    }
    notes++;
    if (childOf(element, 'comment')) offline.add(element, parents.at(-1)?.name);
    else if (isVersionUrl(textOf(element, 'url'))) versions.add(toDraft(element));
    else intake.add(toDraft(element));
    return true;
  });
  versions.finish();
  offline.finish();
  if (others > 0 && notes === 0)
    throw new FormatError(
      'The file holds OpenStreetMap data, but neither notes nor tagged nodes. Choose one that does.',
    );
  if (others > 0)
    intake.finding(
      `Left out ${plural(others, 'map element')}: in a file with notes, only those are read.`,
    );
}

export const tagsIn = (parent: XmlElement | undefined, name = 'tag'): Tag[] =>
  childrenOf(parent, name).map(({ attributes: { k = '', v = '' } }) => [k, v]);

/** Cairn's exports give the time exactly, or as unknown, where the API's spelling cannot. */
const timeIn = (parent: XmlElement, name: string): string | undefined =>
  childOf(parent, name)?.attributes.cairn_time ?? textOf(parent, name);

export function toDraft(note: XmlElement): Draft {
  const { lat, lon, cairn_id, cairn_source, cairn_status } = note.attributes;
  const { source, localId } = identify(textOf(note, 'id'), textOf(note, 'url'));
  const comments = childrenOf(childOf(note, 'comments'), 'comment');
  return {
    where: `line ${note.line}`,
    id: cairn_id,
    source: cairn_source ?? source,
    localId,
    lat: parseDecimal(lat),
    lon: parseDecimal(lon),
    status: cairn_status ?? textOf(note, 'status'),
    createdAt: timeIn(note, 'date_created'),
    closedAt: timeIn(note, 'date_closed'),
    tags: tagsIn(note),
    events: childOf(note, 'text')
      ? [{ ...toEvent(note), action: 'opened' }]
      : comments.map(toEvent),
  };
}

const toEvent = (comment: XmlElement): DraftEvent => ({
  action: textOf(comment, 'action'),
  text: childOf(comment, 'text')?.text ?? '',
  name: childOf(comment, 'user')?.text,
  // A Cairn server's own user ids mean nothing elsewhere.
  uid: textOf(comment, childOf(comment, 'client') ? 'source_uid' : 'uid'),
  at: timeIn(comment, 'date'),
  tags: tagsIn(comment, 'comment_tag'),
  key: comment.attributes.cairn_key,
});
