import { keyedEvents, type NoteRecord } from '../../shared/exchange/record';
import type { Bounds } from '../../shared/notes/geography';
import { toDegrees } from '../../shared/notes/position';
import type { Absence, Parcel } from '../../shared/osm/bridge';
import { OPENING, type SentMark } from '../../shared/osm/marks';
import { isSameBirth } from '../../shared/osm/public-note';
import { asInSiteXml, digestOf, fromPublicText, type Message } from '../../shared/osm/public-text';
import type { Api } from './api';
import { formatBox } from './download';

/** Something on the site that could be a parcel: an event with its action, or a note at its place. */
export interface Candidate {
  /** As a parcel's `others` name it. */
  readonly name: string;
  readonly record: NoteRecord;
  readonly message: Message;
  readonly uid?: number;
  /** A close or a reopen that a later one has undone. */
  readonly isOvertaken: boolean;
  readonly mark: SentMark;
}

/** In degrees: about a metre. */
const MARGIN = 1e-5;

/** The notes in which a parcel would show: the one that it answers, or those at its place. */
export async function look(
  api: Api,
  parcel: Parcel,
  signal: AbortSignal,
): Promise<readonly NoteRecord[] | Absence> {
  const { target } = parcel;
  if (target) {
    const record = await api.note(target.number, signal);
    if (typeof record === 'string') return record;
    return isSameBirth(target, { ...record, at: record.opened.at }) ? [record] : 'other-note';
  }
  const [lat, lon] = [toDegrees(parcel.lat), toDegrees(parcel.lon)];
  const box: Bounds = [lon - MARGIN, lat - MARGIN, lon + MARGIN, lat + MARGIN];
  // The default limit is enough: the latest come first.
  return (await api.list('/notes', { bbox: formatBox(box), closed: '-1' }, signal)).records;
}

export function candidatesIn(records: readonly NoteRecord[], parcel: Parcel): Candidate[] {
  const { event, action } = parcel;
  return records.flatMap((record): Candidate[] => {
    const source = record.source ?? '';
    const markAt = (there: string, at = 0): SentMark => {
      return { outcome: 'sent', event, action, source, twin: record.id, there, at };
    };
    if (action === 'opened') {
      if (record.lat !== parcel.lat || record.lon !== parcel.lon) return [];
      const { uid, at } = record.opened;
      const message = { text: record.description, tags: record.tags };
      return [
        { name: source, record, message, uid, isOvertaken: false, mark: markAt(OPENING, at) },
      ];
    }
    const events = keyedEvents(record);
    const lastChange = events.findLast((each) => each.action !== 'commented');
    return events
      .filter((each) => each.action === action)
      .map((each) => ({
        name: each.key,
        record,
        message: each,
        uid: each.uid,
        isOvertaken: action !== 'commented' && each !== lastChange,
        mark: markAt(each.key, each.at),
      }));
  });
}

/** Those that say what the parcel says, and are not known to be something else. */
export function lookalikes(records: readonly NoteRecord[], parcel: Parcel): Candidate[] {
  // An attempt that 0.2.0 stored may hold characters that the site's XML changes.
  const digests = [parcel.text, asInSiteXml(parcel.text)].map(fromPublicText).map(digestOf);
  return candidatesIn(records, parcel).filter(
    ({ name, message }) => !parcel.others.includes(name) && digests.includes(digestOf(message)),
  );
}
