import type { Edit, Step, Toggle } from '../changes/change';
import { hasStep, newValues } from '../changes/merge';
import { mayWithdraw, statusDenial, type Actor } from '../changes/permissions';
import type { FieldEdit } from '../notes/fields';
import { lastSetBy, lastVisibleStatus } from '../notes/history';
import { keyOf, type Note } from '../notes/note';

/**
 * Narrows an imported note's edit to what it adds to the note that is here already, so that undoing
 * the import takes back only that. Null when it adds nothing.
 */
export function narrowImport(edit: Edit, note: Note, actor: Actor): Edit | null {
  const [opening, ...events] = edit.steps;
  const set: FieldEdit[] = opening?.create ? newValues(note, opening.create) : [];
  if (revives(events, note, actor)) set.push(['status', 'hidden', lastVisibleStatus(note)]);

  const keys = new Set(events.map((step) => step.origin?.key));
  const withdraw = note.comments
    .filter(
      (comment) => comment.withdrawn && keys.has(keyOf(comment)) && mayWithdraw(comment, actor),
    )
    .map((comment): Toggle => [keyOf(comment), false]);

  const steps = events.filter((step) => !step.origin || !hasStep(note, step.origin.key));
  if (set.length + withdraw.length > 0) steps.unshift({ set, withdraw });
  return steps.length > 0 ? { note: note.id, base: 0, steps } : null;
}

/** Importing a note that one hid oneself, as undoing its import does, brings it back. */
function revives(events: readonly Step[], note: Note, actor: Actor): boolean {
  const statusInFile = events.findLast((step) => step.set)?.set?.[0]?.[2];
  return (
    note.status === 'hidden' &&
    statusInFile !== 'hidden' &&
    lastSetBy(note, 'status').stamp.author === actor.name &&
    statusDenial(note, 'open', actor) === null
  );
}
