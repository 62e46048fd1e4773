import type { RecordEvent } from '../../shared/exchange/record';
import { formatDegrees } from '../../shared/notes/position';
import type { NoteWriter, OutgoingNote } from '../format';
import { EXPORT_VERSION } from '../records/draft';
import { osmIdOf } from '../records/ids';
import { formatTime } from '../records/time';
import { tagElement, XML_DECLARATION, xmlAttribute, xmlText } from '../text/xml';

export const osnWriter: NoteWriter = {
  start: `${XML_DECLARATION}<osm-notes generator="Cairn" cairn_format="${EXPORT_VERSION}">\n`,
  note: noteElement,
  end: '</osm-notes>\n',
};

function noteElement(note: OutgoingNote, index: number): string {
  const osmId = osmIdOf(note.source);
  const closing = note.status === 'open' ? {} : { closed_at: note.closedAt };
  const attributes =
    xmlAttribute('id', osmId ?? -(index + 1)) +
    xmlAttribute('lat', formatDegrees(note.lat)) +
    xmlAttribute('lon', formatDegrees(note.lon)) +
    timeAttributes({ created_at: note.opened.at, ...closing }) +
    xmlAttribute('cairn_id', note.id) +
    xmlAttribute('cairn_source', osmId ? undefined : note.source);
  const children = [
    ...note.tags.map((tag) => tagElement(tag)),
    commentElement('opened', { ...note.opened, text: note.description }),
    ...note.events.map((event) => commentElement(event.action, event)),
  ];
  return `<note${attributes}>\n  ${children.join('\n  ')}\n</note>\n`;
}

function commentElement(action: string, event: Omit<RecordEvent, 'action'>): string {
  const attributes =
    xmlAttribute('action', action) +
    timeAttributes({ timestamp: event.at }) +
    xmlAttribute('uid', event.uid) +
    xmlAttribute('user', event.name) +
    xmlAttribute('cairn_key', event.key);
  // JOSM keeps only the text after the last child element, so the tags go first.
  const tags = event.tags?.map((tag) => tagElement(tag)).join('') ?? '';
  return `<comment${attributes}>${tags}${xmlText(event.text)}</comment>`;
}

/** JOSM needs every time, so an unknown one is written as 1970 and named in `cairn_undated`. */
function timeAttributes(times: Readonly<Record<string, number | undefined>>): string {
  const names = Object.keys(times);
  const undated = names.filter((name) => times[name] === undefined).join(' ');
  const written = names.map((name) => xmlAttribute(name, formatTime(times[name] ?? 0)));
  return written.join('') + xmlAttribute('cairn_undated', undated || undefined);
}
