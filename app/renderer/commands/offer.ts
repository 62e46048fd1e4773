import { VIEWER_REASON } from '../../shared/changes/permissions';
import type { Command } from '../../shared/desktop/commands';
import type { Note } from '../../shared/notes/note';
import type { App } from '../shell/app';
import type { DialogName } from '../shell/dialogs';

/** A command as things stand: what it would do, or why it cannot be done. */
export type Offer = (() => void) | string;

export type Offers<Commands extends readonly Command[]> = Record<
  Commands[number]['id'],
  (app: App) => Offer
>;

export const NO_NOTE = 'Select a note first.';

export const editing =
  (offer: (app: App) => Offer) =>
  (app: App): Offer =>
    app.membership.actor.role === 'viewer' ? VIEWER_REASON : offer(app);

export const onNote = (offer: (app: App, note: Note) => Offer): ((app: App) => Offer) =>
  editing((app) => (app.selection.active ? offer(app, app.selection.active) : NO_NOTE));

export const onVisibleNote = (offer: (app: App, note: Note) => Offer): ((app: App) => Offer) =>
  onNote((app, note) =>
    note.status === 'hidden' ? 'The note is hidden. Restore it first.' : offer(app, note),
  );

export const open =
  (dialog: DialogName) =>
  (app: App): Offer =>
  () => {
    app.dialog$.next(dialog);
  };
