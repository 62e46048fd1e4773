import { merge, type Observable } from 'rxjs';
import { COMMANDS, type Command, type CommandId } from '../../shared/desktop/commands';
import type { App } from '../shell/app';
import { undoStackOf } from '../store/undo-stack';
import { OFFERS } from './offers';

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
  // A command may take the field away without its ever losing the focus.
  app.focus.finishTyping();
  const offer = OFFERS[id](app);
  if (typeof offer === 'string') app.toasts.show(offer);
  else offer();
}
