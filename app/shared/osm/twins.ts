import type { Edit, Step } from '../changes/change';
import { hasStep, newValues } from '../changes/merge';
import { statusDenial, type Actor } from '../changes/permissions';
import { replayEdit } from '../changes/replay';
import { positionValue } from '../notes/fields';
import { fullHistory } from '../notes/history';
import { createdAt, keyOf, timeOf, type Note } from '../notes/note';
import { threadOf } from '../notes/thread';
import { fillsGap, stepsFromSite, withoutPastHiding } from './incoming';
import { markOn, marksOf, OPENING, type ExportedMark, type SentMark } from './marks';
import { isSiteKey, linkOf } from './public-note';
import { digestOf } from './public-text';

const FOLDED = 'osm.folded';

const concernsHiding = ({ set = [] }: Step): boolean =>
  set.some(([field, ...values]) => field === 'status' && values.includes('hidden'));

/**
 * A twin is a published note that was downloaded before its mark had arrived. These edits move
 * what was done to it over to the original, and hide it. Null if it is not the actor's to do.
 */
export function foldTwin(note: Note, twin: Note, actor: Actor): Edit[] | null {
  if (note.status === 'hidden' || twin.status === 'hidden' || hasStep(twin, FOLDED)) return null;
  if (statusDenial(twin, 'hidden', actor)) return null;
  const replayed = replayEdit(twin, note)?.steps ?? [];
  const first = replayed[0]?.create;
  const set = first ? newValues(note, first).filter((edit) => fillsGap(note, edit)) : [];
  const steps = stepsFromSite(
    note,
    withoutPastHiding(replayed).filter((step) => !step.create && !concernsHiding(step)),
  );
  if (set.length > 0) steps.unshift({ set, origin: { key: FOLDED } });
  const hiding: Step = {
    set: [['status', twin.status, 'hidden']],
    comment: { text: 'Merged into the team’s note that was published under this number.' },
    yields: true,
    origin: { key: FOLDED, name: 'Cairn' },
  };
  const edits = [
    { note: note.id, base: 0, steps },
    { note: twin.id, base: 0, steps: [hiding] },
  ];
  return edits.filter((edit) => edit.steps.length > 0);
}

/** What was handed to JOSM, and has not been seen on the site yet. */
export const exportsOf = (note: Note): ExportedMark[] =>
  marksOf(note).flatMap((mark) =>
    mark.outcome === 'exported' && markOn(note, mark.event) === mark ? mark : [],
  );

/** The mark for an exported note, if `other` is what JOSM made of it. */
export function uploadedAs(mark: ExportedMark, other: Note): SentMark | undefined {
  const first = fullHistory(other)[0]?.state;
  if (!first || !other.source || positionValue(first) !== mark.place) return undefined;
  if (digestOf({ text: first.description, tags: first.tags }) !== mark.digest) return undefined;
  const { event, action } = mark;
  const there = { source: other.source, twin: other.id, there: OPENING, at: createdAt(other) };
  return { outcome: 'sent', event, action, ...there };
}

/** The marks for the exported comments, closes and reopens that the note's public thread now has. */
export function uploadsIn(note: Note): SentMark[] {
  const link = linkOf(note);
  const exported = exportsOf(note);
  if (!link || exported.length === 0) return [];
  const thread = threadOf(note);
  return exported.flatMap(({ event, action, digest }): SentMark[] => {
    const own = thread.findIndex(({ trace }) => keyOf(trace) === event);
    const index = thread.findIndex(
      (entry, at) =>
        at > own &&
        entry.action === action &&
        isSiteKey(keyOf(entry.trace)) &&
        digestOf(entry.comment ?? { text: '' }) === digest,
    );
    const [copy] = own < 0 || index < 0 ? [] : thread.splice(index, 1);
    if (!copy) return [];
    const source = link.realm + link.number;
    const there = { source, twin: note.id, there: keyOf(copy.trace), at: timeOf(copy.trace) };
    return [{ outcome: 'sent', event, action, ...there }];
  });
}
