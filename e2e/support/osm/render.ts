import iconv from 'iconv-lite';
import { noteTime } from './clock';
import { visibleThread, type OsmEntry, type OsmNote } from './database';
import {
  escapeMarkup,
  formatOf,
  jsonReply,
  pageReply,
  suffixOf,
  xmlReply,
  type OsmRequest,
  type Reply,
} from './http';

type Fields = Record<string, string | number>;

/** Ruby's Builder writes the site's XML, and reads these code points as Windows-1252's bytes. */
const asBuilderWrites = (text: string): string =>
  text.replace(/[\x80-\x9f]/g, (control) => {
    const read = iconv.decode(Buffer.from(control, 'latin1'), 'windows-1252');
    return read === '\uFFFD' ? control : read;
  });

export const attributes = (fields: Fields): string =>
  Object.entries(fields)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
    .join('');

const elements = (fields: Fields): string =>
  Object.entries(fields)
    .map(([name, value]) => `  <${name}>${escapeMarkup(String(value))}</${name}>\n`)
    .join('');

const rootFields = (origin: string): Fields => ({
  version: '0.6',
  generator: 'OpenStreetMap stand-in',
  copyright: 'OpenStreetMap and contributors',
  attribution: `${origin}/copyright`,
  license: `${origin}/license`,
});

const osmXml = (origin: string, xml: string): Reply =>
  xmlReply(asBuilderWrites(`<osm${attributes(rootFields(origin))}>\n${xml}</osm>`));

/** Any answer but notes, in the format that the request asks for. */
export function documentReply(
  request: OsmRequest,
  origin: string,
  { xml, json }: { xml: string; json: object },
): Reply {
  if (formatOf(request) === 'xml') return osmXml(origin, xml);
  return jsonReply({ ...rootFields(origin), ...json });
}

const textHtml = (text: string): string =>
  `<p dir="auto">${escapeMarkup(text).replaceAll('\n', '\n<br />')}</p>`;

const entryFields = ({ at, user, action, text }: OsmEntry, origin: string): Fields => ({
  date: noteTime(at),
  ...(user && {
    uid: user.id,
    user: user.name,
    user_url: `${origin}/user/${encodeURIComponent(user.name)}`,
  }),
  action,
  text,
  html: textHtml(text),
});

function noteFields(note: OsmNote, origin: string, suffix: string, closedName: string): Fields {
  const url = (action: string): string => `${origin}/api/0.6/notes/${note.id}${action}${suffix}`;
  const fields: Fields = { id: note.id, url: url('') };
  const closedAt = note.status === 'closed' ? note.closedAt : undefined;
  for (const action of closedAt === undefined ? ['comment', 'close'] : ['reopen']) {
    fields[`${action}_url`] = url(`/${action}`);
  }
  fields.date_created = noteTime(note.createdAt);
  fields.status = note.status;
  if (closedAt !== undefined) fields[closedName] = noteTime(closedAt);
  return fields;
}

function noteXml(note: OsmNote, origin: string, suffix: string): string {
  const thread = visibleThread(note).map(
    (entry) => ` <comment>\n${elements(entryFields(entry, origin))} </comment>\n`,
  );
  return (
    `<note${attributes({ lon: note.lon.toFixed(7), lat: note.lat.toFixed(7) })}>\n` +
    elements(noteFields(note, origin, suffix, 'date_closed')) +
    ` <comments>\n${thread.join('')} </comments>\n</note>\n`
  );
}

const noteJson = (note: OsmNote, origin: string, suffix: string): object => ({
  type: 'Feature',
  geometry: { type: 'Point', coordinates: [note.lon, note.lat] },
  properties: {
    ...noteFields(note, origin, suffix, 'closed_at'),
    comments: visibleThread(note).map((entry) => entryFields(entry, origin)),
  },
});

/** One note or a list, in the format that the request asks for. */
export function notesReply(request: OsmRequest, origin: string, found: OsmNote | OsmNote[]): Reply {
  const suffix = suffixOf(request.path);
  if (formatOf(request) === 'xml') {
    const notes = [found].flat().map((note) => noteXml(note, origin, suffix));
    return osmXml(origin, notes.join(''));
  }
  if (!Array.isArray(found)) return jsonReply(noteJson(found, origin, suffix));
  const features = found.map((note) => noteJson(note, origin, suffix));
  return jsonReply({ type: 'FeatureCollection', features });
}

/** The public page, /note/ID. */
export function notePage(note: OsmNote | undefined): Reply {
  if (!note || note.status === 'hidden') return pageReply('Note not found', '', 404);
  const thread = visibleThread(note).map(
    ({ action, user, at, text }) =>
      `<li>${action} by ${escapeMarkup(user?.name ?? 'anonymous')}, ${noteTime(at)}` +
      `${textHtml(text)}</li>`,
  );
  return pageReply(`Note ${note.id} (${note.status})`, `<ol>${thread.join('')}</ol>`);
}
