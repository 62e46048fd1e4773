import type { Feature } from 'geojson';
import { toDegrees } from '../../shared/notes/position';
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
    properties: {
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
    },
  };
}
