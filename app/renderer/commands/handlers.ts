import { merge, type Observable } from 'rxjs';
import { statusDenial, VIEWER_REASON } from '../../shared/changes/permissions';
import { COMMANDS, type Command, type CommandId } from '../../shared/desktop/commands';
import { lastVisibleStatus } from '../../shared/notes/history';
import type { Note, Status } from '../../shared/notes/note';
import { fromDegrees } from '../../shared/notes/position';
import { ask } from '../bridge';
import type { App, DialogName } from '../shell/app';
import type { FocusTarget } from '../shell/focus';
import { undoStackOf } from '../store/undo-stack';

/** A command as things stand: what it would do, or why it cannot be done. */
type Offer = (() => void) | string;

const NO_NOTE = 'Select a note first.';
const NO_NOTES = 'There are no notes here.';

const editing =
  (offer: (app: App) => Offer) =>
  (app: App): Offer =>
    app.membership.actor.role === 'viewer' ? VIEWER_REASON : offer(app);

const onNote = (offer: (app: App, note: Note) => Offer): ((app: App) => Offer) =>
  editing((app) => (app.selection.active ? offer(app, app.selection.active) : NO_NOTE));

const onVisibleNote = (offer: (app: App, note: Note) => Offer): ((app: App) => Offer) =>
  onNote((app, note) =>
    note.status === 'hidden' ? 'The note is hidden. Restore it first.' : offer(app, note),
  );

const changeStatus = (app: App, note: Note, status: Status): Offer =>
  note.status === status
    ? `The note is already ${status}.`
    : (statusDenial(note, status, app.membership.actor) ??
      (() => {
        app.editor.setStatus(note, status);
      }));

const open =
  (dialog: DialogName) =>
  (app: App): Offer =>
  () => {
    app.dialog$.next(dialog);
  };

const editField =
  (target: FocusTarget) =>
  (app: App): Offer =>
  () => {
    app.editor.goTo(target);
  };

const revert = (kind: 'undo' | 'redo'): ((app: App) => Offer) =>
  editing((app) =>
    undoStackOf(app.store.outbox.headers)[kind]
      ? () => {
          app.editor.revert(kind);
        }
      : `There is nothing to ${kind}.`,
  );

const step =
  (direction: 1 | -1) =>
  ({ results, selection }: App): Offer =>
    results.slots.length === 0
      ? NO_NOTES
      : () => {
          selection.select(
            results.neighbour(selection.activeSlot$.value, direction) ??
              selection.activeSlot$.value,
          );
        };

const OFFERS: Record<CommandId, (app: App) => Offer> = {
  import: editing((app) => () => {
    app.toasts.reportFailure(ask('import.choose'));
  }),
  export: (app) => (app.results.result$.value.total === 0 ? NO_NOTES : open('export')(app)),
  backups: open('backups'),
  undo: revert('undo'),
  redo: revert('redo'),
  search: (app) => () => {
    app.focus.request('search');
  },

  newNote: editing(({ editor, workspace }) => () => {
    const { lat, lon } = workspace.state.camera;
    editor.create(fromDegrees(lat, lon));
  }),
  placeNote: editing((app) => () => {
    app.mapTool$.next('place');
  }),
  newNoteAt: editing(open('coordinates')),
  editDescription: onVisibleNote(editField('description')),
  addTag: onVisibleNote(editField('newTag')),
  comment: onVisibleNote(editField('comment')),
  moveNote: onVisibleNote((app) => () => {
    app.mapTool$.next('move');
  }),
  history: ({ selection, workspace }) =>
    selection.active
      ? () => {
          workspace.update({ panelTab: workspace.state.panelTab === 'note' ? 'history' : 'note' });
        }
      : NO_NOTE,
  closeNote: onVisibleNote((app, note) => changeStatus(app, note, 'closed')),
  reopenNote: onVisibleNote((app, note) => changeStatus(app, note, 'open')),
  hideNote: onNote((app, note) => changeStatus(app, note, 'hidden')),
  restoreNote: onNote((app, note) =>
    note.status === 'hidden'
      ? changeStatus(app, note, lastVisibleStatus(note))
      : 'The note is not hidden.',
  ),

  nextNote: step(1),
  previousNote: step(-1),
  zoomToSelection: ({ selection: { active }, frame$ }) =>
    active
      ? () => {
          frame$.next([active]);
        }
      : NO_NOTE,
  zoomToAll: ({ results, frame$ }) =>
    results.slots.length > 0
      ? () => {
          frame$.next(results.notes);
        }
      : NO_NOTES,

  conflicts: open('conflicts'),
  waiting: open('waiting'),
  team: open('team'),
  syncNow: ({ membership, sync }) =>
    membership.team$.value
      ? () => {
          sync.syncNow();
        }
      : 'Join a team first.',
  shortcuts: open('shortcuts'),
};

/** Fires whenever a command's label or availability may have changed. */
export const commandChanges = (app: App): Observable<unknown> =>
  merge(
    app.store.outbox.headers$,
    app.selection.activeSlot$,
    app.results.result$,
    app.membership.team$,
  );

export const commandOf = (id: CommandId): Command =>
  COMMANDS.find((command) => command.id === id) ?? COMMANDS[0];

export const isAvailable = (app: App, id: CommandId): boolean =>
  typeof OFFERS[id](app) !== 'string';

export function labelOf(app: App, id: CommandId): string {
  const { label } = commandOf(id);
  const target =
    id === 'undo' || id === 'redo' ? undoStackOf(app.store.outbox.headers)[id] : undefined;
  return target ? `${label}: ${target.label}` : label;
}

export function runCommand(app: App, id: CommandId): void {
  const offer = OFFERS[id](app);
  if (typeof offer === 'string') app.toasts.show(offer);
  else offer();
}
