import { actionFor, firstVersion, keyOf, type Note, type Trace, type Version } from '../notes/note';
import type { Tags } from '../notes/tags';
import { threadOf, type ThreadEntry } from '../notes/thread';
import { markOn, marksOf, OPENING, type Mark, type PublicAction } from './marks';
import { isOwnKey, linkOf, publicStatusOf } from './public-note';

/** Something that the team did to a note, and that the public site lacks. */
export interface Work {
  /** The key of the event. */
  readonly event: string;
  readonly action: PublicAction;
  readonly text: string;
  /** A comment's own. */
  readonly tags?: Tags;
  readonly trace: Trace;
  /** Set if it is kept private, or was handed to JOSM. */
  readonly setAside?: Exclude<Mark['outcome'], 'sent' | 'offered'>;
}

const NONE: readonly never[] = [];
const known = new WeakMap<Note, readonly Work[]>();

const isOwn = (trace: Trace): boolean => !trace.origin || isOwnKey(trace.origin.key);

const setsOwnStatus = (version: Version): boolean =>
  version.before?.some(([field]) => field === 'status') === true && isOwn(version);

/** Nearly all of a large set of notes are like this, and need no closer look. */
const isUntouched = (note: Note): boolean =>
  !note.comments.some(isOwn) && !note.history.some(setsOwnStatus) && marksOf(note).length === 0;

const opening = (note: Note): Work => ({
  event: OPENING,
  action: 'opened',
  text: note.description,
  trace: firstVersion(note),
});

const isNew = (note: Note): boolean => note.status === 'open' && !linkOf(note);

/** In the order in which the site would take it: the opening, a reopen, comments, a close. */
export function workOn(note: Note): readonly Work[] {
  if (note.status === 'hidden') return NONE;
  if (isUntouched(note)) return isNew(note) ? [opening(note)] : NONE;
  const work = known.get(note) ?? findWork(note);
  known.set(note, work);
  return work;
}

export const isUnpublished = (note: Note): boolean =>
  workOn(note).some(({ setAside }) => !setAside);

/** The words of other people in an imported thread are never offered. */
function findWork(note: Note): readonly Work[] {
  const own = threadOf(note).filter(({ trace }) => isOwn(trace));
  const change = changeOfStatus(note, own);
  const toWork = ({ trace, comment }: ThreadEntry, action: PublicAction): Work => ({
    event: keyOf(trace),
    action,
    text: comment?.text ?? '',
    tags: comment?.tags,
    trace,
  });
  const work = own
    .filter((entry) => entry !== change && entry.comment)
    .map((entry) => toWork(entry, 'commented'));
  if (change?.action === 'reopened') work.unshift(toWork(change, 'reopened'));
  if (change?.action === 'closed') work.push(toWork(change, 'closed'));
  if (!linkOf(note)) {
    if (note.status === 'closed' && !change) return NONE;
    if (markOn(note, OPENING)?.outcome === 'private') work.length = 0;
    work.unshift(opening(note));
  }
  return work.flatMap((each): Work[] => {
    const outcome = markOn(note, each.event)?.outcome;
    if (outcome === 'sent') return [];
    return [
      outcome === 'private' || outcome === 'exported' ? { ...each, setAside: outcome } : each,
    ];
  });
}

/** Closes and reopens that cancel out are not sent. Their words are offered as comments. */
function changeOfStatus(note: Note, own: readonly ThreadEntry[]): ThreadEntry | undefined {
  if (note.status === publicStatusOf(note).status) return undefined;
  const last = own.findLast(({ action }) => action === actionFor(note.status));
  if (!last || last.comment || markOn(note, keyOf(last.trace))) return last;
  // A redo says nothing itself, but brings back the words of the close that was undone.
  const worded = own.findLast(({ action, comment }) => action !== 'commented' && comment);
  if (worded?.action !== last.action) return last;
  const version = note.history.findIndex((each) => keyOf(each) === keyOf(last.trace)) + 1;
  return (markOn(note, keyOf(worded.trace))?.version ?? version) >= version ? worded : last;
}
