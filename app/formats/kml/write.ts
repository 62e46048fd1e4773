import { STATUSES, type Status } from '../../shared/notes/note';
import { formatDegrees } from '../../shared/notes/position';
import type { Tag } from '../../shared/notes/tags';
import type { NoteWriter, OutgoingNote } from '../format';
import { fieldsOf, titleOf } from '../geojson/write';
import { EXPORT_VERSION } from '../records/draft';
import { linesToHtml } from '../text/html';
import { textElement, XML_DECLARATION, xmlAttribute } from '../text/xml';

/** In a balloon, it parts the description from the tags and comments that are there to be seen. */
export const RULE = '<hr/>';

const TITLE_LENGTH = 60;
const PHOTO_WIDTH = 400;

/** Opacity, blue, green, red. */
const COLOURS: Record<Status, string> = {
  open: 'ff3c3cdc',
  closed: 'ff50a032',
  hidden: 'ff909090',
};

const styleElement = (status: Status): string =>
  `<Style id="${status}"><IconStyle><color>${COLOURS[status]}</color></IconStyle></Style>\n`;

const dataElement = ([name, value]: Tag): string =>
  `<Data${xmlAttribute('name', name)}>${textElement('value', value)}</Data>`;

export const kmlWriter: NoteWriter = {
  start:
    `${XML_DECLARATION}<kml xmlns="http://www.opengis.net/kml/2.2">\n<Document>\n<name>Notes</name>\n` +
    STATUSES.map(styleElement).join('') +
    `<ExtendedData>${dataElement(['cairn_format', String(EXPORT_VERSION)])}</ExtendedData>\n`,
  note: (note) => placemarkOf(note),
  end: '</Document>\n</kml>\n',
};

/** `pictures` are paths in the archive, made of nothing that a person typed. */
export const placemarkOf = (note: OutgoingNote, pictures: readonly string[] = []): string =>
  [
    '<Placemark>',
    textElement('name', titleOf(note, TITLE_LENGTH)),
    textElement('description', balloonOf(note, pictures)),
    textElement('styleUrl', `#${note.status}`),
    `<ExtendedData>${fieldsOf(note).map(dataElement).join('')}</ExtendedData>`,
    `<Point><coordinates>${formatDegrees(note.lon)},${formatDegrees(note.lat)}</coordinates></Point>\n</Placemark>\n`,
  ].join('\n  ');

function balloonOf(
  { description, tags, events }: OutgoingNote,
  pictures: readonly string[],
): string {
  const details = [
    ...tags.map(([key, value]) => `${key}=${value}`),
    ...events.map(
      ({ name, action, text }) => `${name ?? 'Someone'} ${action}${text && `: ${text}`}`,
    ),
  ];
  const shown = pictures.map((path) => `<img src="${path}" alt="Photo" width="${PHOTO_WIDTH}"/>`);
  if (details.length > 0) shown.push(linesToHtml(details.join('\n')));
  return linesToHtml(description) + (shown.length > 0 ? RULE + shown.join('<br/>') : '');
}
