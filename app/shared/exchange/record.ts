import type { Edit, Step } from '../changes/change';
import type { Field } from '../notes/fields';
import {
  firstVersion,
  keyOf,
  nameOf,
  statusAfter,
  timeOf,
  type Attribution,
  type Note,
  type NoteState,
  type Origin,
  type Status,
  type StatusAction,
  type Trace,
} from '../notes/note';
import type { Tags } from '../notes/tags';
import { threadOf } from '../notes/thread';
import { revisionOf } from './revision';

export interface RecordEvent extends Attribution {
  readonly action: StatusAction | 'commented';
  readonly text: string;
  readonly tags?: Tags;
  /** Cairn's own exports carry it; for other files it follows from the action and the time. */
  readonly key?: string;
}

/** Which state a row of a spreadsheet or a GIS layer was exported from, and which fields it holds whole. */
export interface ExportedRow {
  /** Without it, the row can only add to its note. */
  readonly revision?: string;
  readonly fields: readonly Field[];
  /** A spreadsheet that opens a CSV file rewrites what it takes for numbers, dates and truth values. */
  readonly mayBeRespelled?: true;
}

/** A note as files hold it: its present state and its thread. Readers make these; writers take them. */
export interface NoteRecord extends NoteState {
  readonly id: string;
  /** Such as `osm:71`. */
  readonly source?: string;
  readonly number?: number;
  readonly version?: number;
  /** On the way out: the state's name, for a spreadsheet's version column. */
  readonly revision?: string;
  /** On the way in: set for a row of Cairn's own spreadsheet or layer. */
  readonly row?: ExportedRow;
  readonly opened: Attribution;
  /** When the file says that the note was closed, if no event does. */
  readonly closedAt?: number;
  /** Oldest first, without the opening. */
  readonly events: readonly RecordEvent[];
}

export const attributionOf = (trace: Trace): Attribution => ({
  name: nameOf(trace),
  uid: trace.origin?.uid,
  at: timeOf(trace),
});

export function toRecord(note: Note): NoteRecord {
  const { id, source, version, status, description, lat, lon, tags, photos } = note;
  const events = threadOf(note).map(({ action, trace, comment }): RecordEvent => ({
    ...attributionOf(trace),
    action,
    text: comment?.text ?? '',
    tags: comment?.tags,
    key: keyOf(trace),
  }));
  const opened = attributionOf(firstVersion(note));
  const number = note.number ?? undefined;
  return {
    id,
    source,
    number,
    version,
    revision: revisionOf(note),
    status,
    description,
    lat,
    lon,
    tags,
    photos,
    opened,
    events,
  };
}

/** Gives each event a key that is the same in whichever file or format the thread arrives. */
export function keyedEvents(record: NoteRecord): (RecordEvent & { key: string })[] {
  const used = new Set<string>();
  return completeEvents(record).map((event) => ({ ...event, key: claimKey(event, used) }));
}

function claimKey({ key: stated, action, at = 0 }: RecordEvent, used: Set<string>): string {
  const stem = stated ?? `${action}.${Math.floor(at / 1000).toString(36)}`;
  let key = stem;
  for (let repeat = 2; used.has(key); repeat++) key = `${stem}.${repeat}`;
  used.add(key);
  return key;
}

/** Sources drop events (of deleted accounts, say), so the thread may not end in the stated status. */
function completeEvents(record: NoteRecord): readonly RecordEvent[] {
  const last = record.events.findLast((event) => event.action !== 'commented')?.action;
  const reached = last && last !== 'commented' ? statusAfter(last) : 'open';
  if (reached === record.status) return record.events;
  const action = record.status === 'open' ? 'reopened' : record.status;
  const at = record.closedAt ?? record.events.at(-1)?.at ?? record.opened.at;
  return [...record.events, { action, text: '', at }];
}

const toOrigin = (key: string, { name, uid, at }: Attribution): Origin => ({ key, name, uid, at });

/** The edit that brings a record in: its opening, closing and reopening events become versions. */
export function recordToEdit(record: NoteRecord): Edit {
  const { description, lat, lon, tags, photos } = record;
  let status: Status = 'open';
  const steps: Step[] = [
    {
      create: { status, description, lat, lon, tags, photos },
      origin: toOrigin('opened', record.opened),
    },
  ];
  const used = new Set<string>();
  for (const event of completeEvents(record)) {
    const origin = toOrigin(claimKey(event, used), event);
    const comment = { text: event.text, tags: event.tags };
    if (event.action === 'commented') {
      steps.push({ comment, origin });
      continue;
    }
    const next = statusAfter(event.action);
    const speaks = event.text !== '' || event.tags !== undefined;
    steps.push({ set: [['status', status, next]], comment: speaks ? comment : undefined, origin });
    status = next;
  }
  return { note: record.id, base: 0, source: record.source, steps };
}
