import type { Feature } from 'geojson';
import { toDegrees } from '../../shared/notes/position';
import { getTag, type Tag } from '../../shared/notes/tags';
import { truncate } from '../../shared/notes/text';
import type { NoteWriter, OutgoingNote } from '../format';
import { EXPORT_VERSION } from '../records/draft';
import { formatTime } from '../records/time';
import { columnForKey } from './columns';

export const geojsonWriter: NoteWriter = {
  start: `{"type":"FeatureCollection","generator":"Cairn","cairn_format":${EXPORT_VERSION},"features":[`,
  note: (note, index) => `${index > 0 ? ',' : ''}\n${JSON.stringify(toFeature(note))}`,
  end: '\n]}\n',
};

function toFeature(note: OutgoingNote): Feature {
  return {
    type: 'Feature',
    id: note.id,
    geometry: { type: 'Point', coordinates: [toDegrees(note.lon), toDegrees(note.lat)] },
    properties: propertiesOf(note),
  };
}

function propertiesOf(note: OutgoingNote): Record<string, string | number | object[] | undefined> {
  return {
    description: note.description,
    status: note.status,
    ...Object.fromEntries(note.tags.map(([key, value]) => [columnForKey(key), value])),
    created_at: formatTime(note.opened.at),
    closed_at: formatTime(note.closedAt),
    author: note.opened.name,
    author_uid: note.opened.uid,
    comments: note.events.map(({ action, at, name, uid, text, tags, key }) => ({
      action,
      date: formatTime(at),
      user: name,
      uid,
      text,
      tags: tags && Object.fromEntries(tags),
      key,
    })),
    cairn_id: note.id,
    cairn_source: note.source,
  };
}

/** The properties as text, for formats that have a place of their own for the description. */
export function fieldsOf(note: OutgoingNote): Tag[] {
  return Object.entries(propertiesOf(note)).flatMap(([name, value]): Tag[] => {
    if (value === undefined || name === 'description') return [];
    if (!Array.isArray(value)) return [[name, String(value)]];
    return value.length > 0 ? [[name, JSON.stringify(value)]] : [];
  });
}

/** A label on one line. */
export function titleOf({ tags, description }: OutgoingNote, length: number): string {
  const words = (getTag(tags, 'name') ?? description).replace(/\s+/g, ' ').trim();
  return truncate(words, length).trim() || 'Note';
}
