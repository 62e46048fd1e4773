import type { Step } from '../changes/change';
import { SITE_UNDO } from '../changes/invert';
import { hasStep } from '../changes/merge';
import { tagKeyOf, type FieldEdit, type Value } from '../notes/fields';
import { lastSetBy, valuesOf } from '../notes/history';
import { actionFor, keyOf, type Note, type Origin, type Status } from '../notes/note';
import { getTag } from '../notes/tags';
import { echoesIn, marksOf, type SentMark } from './marks';
import { CORRECTION, isOwnKey, publicStatusOf } from './public-note';
import { workOn } from './work';

export const JUST_NOW = Infinity;

export interface Arrival {
  /** The note's status when the steps begin, if an earlier step changes it. */
  readonly status?: Status;
  /** When the site was asked, by its clock: `JUST_NOW` for a single note. A file cannot say. */
  readonly asOf?: number;
  /** A mark that is about to be made. */
  readonly sent?: SentMark;
}

export const statusSetBy = ({ set }: Step): Status | undefined =>
  set?.find(([field]) => field === 'status')?.[2] as Status | undefined;

const statusStep = (from: Status, to: Status, origin?: Origin): Step => ({
  set: [['status', from, to]],
  yields: true,
  origin,
});

/**
 * A public thread keeps the event of a moderator's hiding after the note is restored. Acting it out
 * would need a moderator's rights here, so only its words are kept, as a comment.
 */
export function withoutPastHiding(thread: readonly Step[]): Step[] {
  const last = thread.findLast(statusSetBy);
  let before: Value | undefined;
  return thread.flatMap((step): Step | Step[] => {
    const { set = [], comment, origin } = step;
    const next = statusSetBy(step);
    if (!next) return step;
    const from = before ?? set[0]?.[1] ?? null;
    if (step !== last && origin?.key.startsWith('hidden.')) {
      before = from;
      return comment ? { comment, origin } : [];
    }
    const follows = before !== undefined;
    before = undefined;
    return follows ? { ...step, set: [['status', from, next]] } : step;
  });
}

/**
 * The steps of a public thread that a note lacks, without the copies of what we sent. A close or a
 * reopen that is not yet sent stands, whatever the site has done meanwhile.
 */
export function stepsFromSite(note: Note, given: readonly Step[], arrival: Arrival = {}): Step[] {
  const thread = withoutPastHiding(given);
  const { status: start = note.status, asOf = -Infinity, sent } = arrival;
  const marks = sent ? [...marksOf(note), { ...sent, version: note.version }] : marksOf(note);
  const echoes = echoesIn(note, marks);
  const lacking = thread.filter(
    ({ origin }) => !origin || !(hasStep(note, origin.key) || echoes.has(origin.key)),
  );
  const changes = thread.filter(statusSetBy);
  if (changes.length === 0 && note.version === 1 && !sent) return lacking;
  // Then it is a Cairn export, which has a team's own work in it, or a moderator's file of a hidden note.
  if (changes.some((step) => isOwnKey(step.origin?.key ?? '') || statusSetBy(step) === 'hidden'))
    return lacking;
  // They would be conflicts. They come once the note is restored.
  if (start === 'hidden') return lacking.filter((step) => !statusSetBy(step));

  const known = publicStatusOf(note, marks);
  const isUnsent =
    start !== known.status && start !== publicStatusOf(note).status && !lagsByUndo(note);
  let last = changes.at(-1);
  const stated = (last && statusSetBy(last)) ?? 'open';
  let latest = last && (last.origin?.at ?? 0) >= known.at ? stated : known.status;
  // The event that led there has left the thread, with its author's account.
  if (latest !== stated && asOf > known.at) {
    const key = `${actionFor(stated)}.after.${Math.floor(known.at / 1000).toString(36)}`;
    lacking.push((last = statusStep(latest, stated, { key, at: known.at })));
    latest = stated;
  }

  const steps: Step[] = [];
  let status: Status = start;
  for (const step of lacking) {
    const next = statusSetBy(step);
    const isNoNews = next === status && next === known.status && !step.origin?.name;
    if (isNoNews && !step.comment) continue;
    // The true earlier value lets an undo put back our own status.
    steps.push(next ? { ...step, ...statusStep(status, next, step.origin) } : step);
    status = next ?? status;
  }
  const wanted = isUnsent ? start : latest;
  if (status === wanted) return steps;
  const cause = last?.origin ?? { key: sent?.there ?? '', at: sent?.at };
  const usual = (CORRECTION + cause.key).slice(0, 80);
  const key = hasStep(note, usual) ? `${CORRECTION}${note.version}` : usual;
  return [...steps, statusStep(status, wanted, { ...(isUnsent ? closerOf(note) : cause), key })];
}

/** Its status differs from the site's only because a refresh was undone. */
const lagsByUndo = (note: Note): boolean =>
  keyOf(lastSetBy(note, 'status')).startsWith(SITE_UNDO) &&
  !workOn(note).some(({ action }) => action === 'closed' || action === 'reopened');

function closerOf({ history }: Note): Pick<Origin, 'name'> {
  const version = history.findLast(({ before }) => before?.some(([field]) => field === 'status'));
  return { name: version?.origin?.name ?? (version?.stamp.author || 'You') };
}

/** What comes from the site may fill a gap, but never replaces or brings back a value of ours. */
export const fillsGap = (note: Note, [field]: FieldEdit): boolean =>
  valuesOf(note, field).every((value) => !value);

/** Whether the value is that of a tag line in one of the thread's comments. */
export const isFromComment = (thread: readonly Step[], [field, , value]: FieldEdit): boolean =>
  thread.some(({ comment }) => getTag(comment?.tags ?? [], tagKeyOf(field) ?? '') === value);
