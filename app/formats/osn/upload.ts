import { formatDegrees } from '../../shared/notes/position';
import type { Parcel } from '../../shared/osm/bridge';
import { OPENING } from '../../shared/osm/marks';
import { EXPORT_VERSION } from '../records/draft';
import { formatTime } from '../records/time';
import { XML_DECLARATION, xmlAttribute, xmlText } from '../text/xml';

/**
 * A file whose every comment JOSM uploads, in order. It holds the public texts and nothing else of
 * the team's. A note's opening must come before its other parcels.
 */
export function uploadFile(parcels: readonly Parcel[], now: number): string {
  const notes = new Map<string, Parcel[]>();
  for (const parcel of parcels) {
    const name = isSeparate(parcel) ? `${parcel.note} ${parcel.event}` : parcel.note;
    notes.set(name, [...(notes.get(name) ?? []), parcel]);
  }
  const elements = [...notes.values()].map((thread, index) => noteElement(thread, index, now));
  return `${XML_DECLARATION}<osm-notes generator="Cairn" cairn_format="${EXPORT_VERSION}">\n${elements.join('')}</osm-notes>\n`;
}

/** An answer that goes as a note of its own. */
const isSeparate = ({ action, event }: Parcel): boolean => action === 'opened' && event !== OPENING;

function noteElement(thread: readonly Parcel[], index: number, now: number): string {
  const [first] = thread;
  if (!first) return '';
  const { lat, lon } = first.target ?? first;
  const attributes =
    xmlAttribute('id', first.target?.number ?? -(index + 1)) +
    xmlAttribute('lat', formatDegrees(lat)) +
    xmlAttribute('lon', formatDegrees(lon)) +
    xmlAttribute('created_at', formatTime(first.target?.at ?? now)) +
    xmlAttribute('cairn_id', isSeparate(first) ? undefined : first.note);
  const comments = thread.map(({ action, event, text }) => {
    const own =
      xmlAttribute('action', action) +
      xmlAttribute('timestamp', formatTime(now)) +
      xmlAttribute('is_new', 'true') +
      xmlAttribute('cairn_key', action === 'opened' ? undefined : event);
    return `  <comment${own}>${xmlText(text)}</comment>\n`;
  });
  return `<note${attributes}>\n${comments.join('')}</note>\n`;
}
