import { attributionOf } from '../exchange/record';
import { fullHistory } from '../notes/history';
import { conflictId, isOpenConflict, keyOf, type Note, type Trace } from '../notes/note';
import type { Edit, Step, Toggle } from './change';
import { hasStep, newValues } from './merge';

/** A second creation takes the change's own key, so the closing step needs another. */
const TOGGLES = { key: 'toggles' };

/**
 * The edit that gives another server whatever its copy of a note lacks; null if it lacks nothing.
 * Each event keeps its key, so it lands once however many desktops send it.
 */
export function replayEdit(note: Note, theirs: Note | undefined): Edit | null {
  const placed = new Map<string, { place: number; step: Step }>();
  const add = (trace: Trace, place: number, part: (step: Step) => Step): void => {
    const key = keyOf(trace);
    if (theirs && hasStep(theirs, key)) return;
    const entry = placed.get(key) ?? { place, step: { origin: { key, ...attributionOf(trace) } } };
    placed.set(key, { place: entry.place, step: { ...entry.step, ...part(entry.step) } });
  };

  const [first, ...later] = fullHistory(note);
  for (const version of later) add(version, version.number, () => ({ set: version.edits }));
  for (const comment of note.comments)
    add(comment, comment.version + 0.5, () => ({
      comment: { text: comment.text, tags: comment.tags },
    }));
  for (const conflict of note.conflicts) {
    const { field, base, value, earlier } = conflict;
    add(conflict, conflict.version + 0.5, ({ disputes = [] }) => ({
      disputes: [...disputes, { field, base, value, earlier }],
    }));
  }

  const steps = [...placed.values()].sort((a, b) => a.place - b.place).map(({ step }) => step);
  // Their copy may have been imported from another edition of the file.
  if (first && (!theirs || newValues(theirs, first.state).length > 0))
    steps.unshift({ create: first.state, origin: { key: keyOf(first), ...attributionOf(first) } });
  const settle = lacking(settledIds, note, theirs);
  const withdraw = lacking(withdrawnIds, note, theirs);
  if (settle.length + withdraw.length > 0)
    steps.push({ settle, withdraw, yields: true, origin: TOGGLES });
  return steps.length > 0 ? { note: note.id, base: 0, source: note.source, steps } : null;
}

const settledIds = (note: Note): string[] =>
  note.conflicts.filter((conflict) => !isOpenConflict(conflict)).map(conflictId);

const withdrawnIds = (note: Note): string[] =>
  note.comments.filter((comment) => comment.withdrawn).map(keyOf);

function lacking(idsOf: (note: Note) => string[], note: Note, theirs: Note | undefined): Toggle[] {
  const known = theirs ? idsOf(theirs) : [];
  return idsOf(note)
    .filter((id) => !known.includes(id))
    .map((id) => [id, true]);
}
