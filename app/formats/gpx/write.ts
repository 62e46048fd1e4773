import type { Status } from '../../shared/notes/note';
import { formatDegrees } from '../../shared/notes/position';
import { truncate } from '../../shared/notes/text';
import type { NoteWriter, OutgoingNote } from '../format';
import { fieldsOf, titleOf } from '../geojson/write';
import { EXPORT_VERSION } from '../records/draft';
import { formatTime } from '../records/time';
import { textElement, XML_DECLARATION, xmlAttribute } from '../text/xml';

/** Garmin's names for them, which other makers follow. */
const SYMBOLS: Record<Status, string> = {
  open: 'Flag, Red',
  closed: 'Flag, Green',
  hidden: 'Flag, Blue',
};

/** Handhelds show 30 characters of a name, and of the text only `cmt`. */
const TITLE_LENGTH = 24;
const MARK_LENGTH = 5;
const COMMENT_LENGTH = 250;

export const gpxWriter: NoteWriter = {
  start:
    `${XML_DECLARATION}<gpx version="1.1" creator="Cairn" xmlns="http://www.topografix.com/GPX/1/1" xmlns:c="urn:cairn:notes">\n` +
    `<metadata><extensions>${textElement('c:cairn_format', EXPORT_VERSION)}</extensions></metadata>\n`,
  note: waypoint,
  end: '</gpx>\n',
};

/** A handheld keeps one waypoint of each name, so names end in a part of the id. */
const markOf = (id: string): string => id.slice(-MARK_LENGTH);

export const isWrittenName = (name: string, id: string): boolean =>
  name.toLowerCase().endsWith(markOf(id));

function waypoint(note: OutgoingNote): string {
  // GPX allows -180° but not 180°.
  const lon = formatDegrees(note.lon).replace(/^180\./, '-180.');
  const content =
    textElement('time', formatTime(note.opened.at)) +
    textElement('name', `${titleOf(note, TITLE_LENGTH)} ${markOf(note.id)}`) +
    textElement('cmt', truncate(note.description, COMMENT_LENGTH)) +
    textElement('desc', note.description) +
    `<link${xmlAttribute('href', `cairn:${note.id}`)}/>` +
    textElement('sym', SYMBOLS[note.status]) +
    textElement('type', note.status);
  // One text, because GDAL stumbles over an extension that has only elements in it.
  const fields = JSON.stringify(Object.fromEntries(fieldsOf(note)));
  const extensions = `<extensions>${textElement('c:cairn_note', fields)}</extensions>`;
  return `<wpt lat="${formatDegrees(note.lat)}" lon="${lon}">\n  ${content}\n  ${extensions}\n</wpt>\n`;
}
