import { stepKeySchema } from '../../shared/changes/schema';
import type { NoteRecord, RecordEvent } from '../../shared/exchange/record';
import {
  STATUS_ACTIONS,
  STATUSES,
  statusAfter,
  type Attribution,
  type Status,
} from '../../shared/notes/note';
import { quote, type Draft, type DraftEvent, type Repair } from './draft';
import { fitBody, fitName } from './fit';
import { parseTime } from './time';

type Thread = Pick<
  NoteRecord,
  'status' | 'description' | 'tags' | 'opened' | 'closedAt' | 'events'
>;

const ACTIONS = ['commented', ...STATUS_ACTIONS] as const;
const NO_OPENING: DraftEvent = { text: '' };

/** Nearly every word is one of these as it stands, and changing case is slow on wide text. */
export function normalWord(word = ''): string {
  if (word === 'opened') return 'opened';
  if (word === 'closed') return 'closed';
  if (word === 'commented') return 'commented';
  return word === 'open' ? word : word.trim().toLowerCase();
}

/** Everything that a draft says apart from its identity and position, made valid. */
export function checkThread(draft: Draft, repair: Repair): Thread {
  const opening = draft.events.find(({ action }) => normalWord(action) === 'opened') ?? NO_OPENING;
  const opened = checkAttribution(opening, repair, draft.createdAt);
  const ownTags = opening.tags?.length ? [...draft.tags, ...opening.tags] : draft.tags;
  const { text: description, tags, overflow } = fitBody(opening.text, ownTags, repair);
  const events: RecordEvent[] = overflow.map((text) => ({ ...opened, action: 'commented', text }));
  let keys: Set<string> | undefined;
  for (const event of draft.events) {
    if (event === opening) continue;
    const { name, uid, at } = checkAttribution(event, repair);
    const body = fitBody(event.text, event.tags ?? [], repair);
    events.push({
      action: checkAction(event.action, repair),
      text: body.text,
      tags: body.tags.length > 0 ? body.tags : undefined,
      key: event.key ? checkKey(event.key, (keys ??= new Set(['opened'])), repair) : undefined,
      name,
      uid,
      at,
    });
    for (const text of body.overflow) events.push({ action: 'commented', text, name, uid, at });
  }
  const status = checkStatus(draft.status, events, repair);
  const closedAt = status === 'open' ? undefined : checkTime(draft.closedAt, repair);
  return { status, description, tags, opened, closedAt, events };
}

function checkAction(action: string | undefined, repair: Repair): RecordEvent['action'] {
  const word = normalWord(action);
  const known = ACTIONS.find((candidate) => candidate === word);
  if (!known) repair(`An event with the action ${quote(word)} was read as a comment.`);
  return known ?? 'commented';
}

function checkStatus(
  status: string | undefined,
  events: readonly RecordEvent[],
  repair: Repair,
): Status {
  const word = normalWord(status);
  const known = STATUSES.find((candidate) => candidate === word);
  if (known) return known;
  const last = events.findLast(({ action }) => action !== 'commented')?.action;
  const reached = last && last !== 'commented' ? statusAfter(last) : 'open';
  if (word) repair(`The unknown status ${quote(word)} was read as ${reached}.`);
  return reached;
}

function checkKey(key: string, used: Set<string>, repair: Repair): string | undefined {
  if (used.has(key) || !stepKeySchema.safeParse(key).success) {
    repair(`The event key ${quote(key)} is repeated or not valid, and was replaced.`);
    return undefined;
  }
  used.add(key);
  return fitName(key, repair);
}

function checkAttribution(event: DraftEvent, repair: Repair, fallbackTime?: string): Attribution {
  let uid = event.uid ? Number(event.uid) : undefined;
  if (uid !== undefined && !Number.isSafeInteger(uid)) {
    repair(`The user id ${quote(event.uid ?? '')} is not a whole number, and was left out.`);
    uid = undefined;
  }
  const at = checkTime(event.at, repair) ?? checkTime(fallbackTime, repair);
  return { name: fitName(event.name, repair), uid, at };
}

function checkTime(text: string | undefined, repair: Repair): number | undefined {
  if (!text) return undefined;
  const time = parseTime(text);
  if (!Number.isNaN(time)) return time;
  repair(`The time ${quote(text)} is not like 2026-03-04T09:15:00Z, and was left out.`);
  return undefined;
}
