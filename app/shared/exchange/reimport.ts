import type { Edit, Step, Toggle } from '../changes/change';
import { hasStep, newValues } from '../changes/merge';
import { mayWithdraw, statusDenial, type Actor } from '../changes/permissions';
import { droppingFix } from '../gps/moves';
import type { FieldEdit } from '../notes/fields';
import { lastSetBy, lastVisibleStatus } from '../notes/history';
import { keyOf, type Note, type Status } from '../notes/note';
import { fillsGap, isFromComment, stepsFromSite, withoutPastHiding } from '../osm/incoming';
import { openingMark } from '../osm/marks';
import { linkOf } from '../osm/public-note';
import { recordToEdit, type ExportedRow, type NoteRecord } from './record';
import { editFromRow } from './revision';

/** The edit that would create a file's note. It becomes a real one through `ImportPlanner`. */
export interface ImportedEdit extends Edit {
  readonly row?: ExportedRow;
}

export const toImportedEdit = (record: NoteRecord): ImportedEdit =>
  record.row ? { ...recordToEdit(record), row: record.row } : recordToEdit(record);

/** Set when the notes come straight from their site. */
export interface Live {
  /** When it was asked, by its clock. */
  readonly asOf?: number;
  /** Whether a change was an undo. A note that was hidden on purpose stays hidden. */
  readonly isUndo: (change: string) => boolean;
}

/** Works out what each note of a file would change, and counts them. */
export class ImportPlanner {
  added = 0;
  updated = 0;
  unchanged = 0;
  /** A file may hold a published note under both its ids, and a change can name it only once. */
  private readonly published = new Set<string>();

  constructor(
    private readonly actor: Actor,
    private readonly live?: Live,
  ) {}

  /** `note` is the one that was published as this one, or else the one with that id, if it is here. */
  plan(imported: ImportedEdit, note: Note | undefined): Edit | null {
    const { row, ...rest } = imported;
    const edit = row ? rest : imported;
    if (!note) {
      this.added++;
      // A teammate's download of the same note may reach the server first.
      return this.live ? { ...edit, steps: withoutPastHiding(edit.steps) } : edit;
    }
    const narrowed = this.published.has(note.id) ? null : this.narrow(edit, row, note);
    if (narrowed) this.updated++;
    else this.unchanged++;
    if (narrowed && openingMark(note)) this.published.add(note.id);
    return narrowed;
  }

  private narrow(edit: Edit, row: ExportedRow | undefined, note: Note): Edit | null {
    return row && edit.note === note.id
      ? narrowRow(edit, row, note)
      : narrowImport(edit, note, this.actor, this.live);
  }
}

/** A row's status says what became of its note. Of a thread that comes with it, only new comments count. */
function narrowRow(edit: Edit, row: ExportedRow, note: Note): Edit | null {
  const changed = narrowState(edit, row, note);
  const comments = edit.steps.filter(
    ({ comment, set, origin }) => comment && !set && origin && !hasStep(note, origin.key),
  );
  if (comments.length === 0) return changed;
  return {
    note: note.id,
    base: changed?.base ?? 0,
    steps: [...(changed?.steps ?? []), ...comments],
  };
}

/** Without its version to compare with, a row can only add. */
function narrowState({ steps }: Edit, row: ExportedRow, note: Note): Edit | null {
  const created = steps[0]?.create;
  if (!created) return null;
  const status = (steps.findLast((step) => step.set)?.set?.[0]?.[2] ?? created.status) as Status;
  const edit = editFromRow(note, { ...created, status }, row);
  if (edit !== 'unknown') return edit;
  const set = newValues(note, created).filter(([field]) => row.fields.includes(field));
  return set.length > 0
    ? { note: note.id, base: 0, steps: [{ set: droppingFix(note, set) }] }
    : null;
}

/**
 * Narrows an imported note's edit to what it adds to the note that is here already, so that undoing
 * the import takes back only that. Null when it adds nothing.
 */
export function narrowImport(edit: Edit, note: Note, actor: Actor, live?: Live): Edit | null {
  const [opening, ...events] = edit.steps;
  const isPublic = linkOf(note) !== undefined;
  const isFromSite = (value: FieldEdit): boolean =>
    isPublic && (live !== undefined || edit.note !== note.id || isFromComment(events, value));
  const set = (opening?.create ? newValues(note, opening.create) : []).filter(
    (value) => !isFromSite(value) || fillsGap(note, value),
  );
  const status = revives(events, note, actor, live) ? lastVisibleStatus(note) : note.status;
  if (status !== note.status) set.push(['status', note.status, status]);

  const keys = new Set(events.map((step) => step.origin?.key));
  const withdraw = note.comments
    .filter(
      (comment) => comment.withdrawn && keys.has(keyOf(comment)) && mayWithdraw(comment, actor),
    )
    .map((comment): Toggle => [keyOf(comment), false]);

  const steps = isPublic
    ? stepsFromSite(note, events, { status, asOf: live?.asOf })
    : events.filter((step) => !step.origin || !hasStep(note, step.origin.key));
  if (set.length + withdraw.length > 0) steps.unshift({ set: droppingFix(note, set), withdraw });
  return steps.length > 0 ? { note: note.id, base: 0, steps } : null;
}

/** Importing a note that one hid oneself, as undoing its import does, brings it back. */
function revives(events: readonly Step[], note: Note, actor: Actor, live?: Live): boolean {
  const statusInFile = events.findLast((step) => step.set)?.set?.[0]?.[2];
  return (
    note.status === 'hidden' &&
    statusInFile !== 'hidden' &&
    lastSetBy(note, 'status').stamp.author === actor.name &&
    (live?.isUndo(lastSetBy(note, 'status').stamp.change) ?? true) &&
    statusDenial(note, 'open', actor) === null
  );
}
