import type { RecordEvent } from '../../shared/exchange/record';
import { formatDegrees } from '../../shared/notes/position';
import type { NoteWriter, OutgoingNote } from '../format';
import { EXPORT_VERSION } from '../records/draft';
import { osmIdOf } from '../records/ids';
import { formatTime } from '../records/time';
import { linesToHtml } from '../text/html';
import { tagElement, textElement, XML_DECLARATION, xmlAttribute } from '../text/xml';

export const notesApiWriter: NoteWriter = {
  start: `${XML_DECLARATION}<osm version="0.6" generator="Cairn" cairn_format="${EXPORT_VERSION}">\n`,
  note: noteElement,
  end: '</osm>\n',
};

function noteElement(note: OutgoingNote, index: number): string {
  const osmId = osmIdOf(note.source);
  const isOpen = note.status === 'open';
  const attributes =
    xmlAttribute('lon', formatDegrees(note.lon)) +
    xmlAttribute('lat', formatDegrees(note.lat)) +
    xmlAttribute('cairn_id', note.id) +
    xmlAttribute('cairn_source', osmId ? undefined : note.source) +
    // JOSM refuses a whole file for a status other than open and closed.
    xmlAttribute('cairn_status', note.status === 'hidden' ? note.status : undefined);
  const head =
    textElement('id', osmId ?? -(index + 1)) +
    textElement('url', osmId && `https://api.openstreetmap.org/api/0.6/notes/${osmId}`) +
    dateElement('date_created', note.opened.at) +
    textElement('status', isOpen ? 'open' : 'closed') +
    (isOpen ? '' : dateElement('date_closed', note.closedAt)) +
    note.tags.map((tag) => tagElement(tag)).join('');
  const comments = [
    commentElement('opened', { ...note.opened, text: note.description }),
    ...note.events.map((event) => commentElement(event.action, event)),
  ];
  return `<note${attributes}>\n  ${head}\n  <comments>\n${comments.join('')}  </comments>\n</note>\n`;
}

function commentElement(action: string, event: Omit<RecordEvent, 'action'>): string {
  const content =
    dateElement('date', event.at) +
    textElement('uid', event.uid) +
    textElement('user', event.name) +
    textElement('action', action) +
    textElement('text', event.text) +
    textElement('html', `<p>${linesToHtml(event.text)}</p>`) +
    (event.tags ?? []).map((tag) => tagElement(tag, 'comment_tag')).join('');
  return `    <comment${xmlAttribute('cairn_key', event.key)}>${content}</comment>\n`;
}

/** Clients need a time in whole seconds, so `cairn_time` has one that is finer, or unknown. */
function dateElement(name: string, time: number | undefined): string {
  const iso = new Date(time ?? 0).toISOString();
  const spelled = `${iso.slice(0, 10)} ${iso.slice(11, 19)} UTC`;
  const exact = time !== undefined && time % 1000 === 0 ? undefined : (formatTime(time) ?? '');
  return `<${name}${xmlAttribute('cairn_time', exact)}>${spelled}</${name}>`;
}
