import { merge, type Observable } from 'rxjs';
import { COMMANDS, type Command, type CommandId } from '../../shared/desktop/commands';
import type { App } from '../shell/app';
import { undoStackOf } from '../store/undo-stack';
import type { Offer } from './offer';
import { OFFERS } from './offers';

/** Fires whenever a command's label or availability may have changed. */
export const commandChanges = (app: App): Observable<unknown> =>
  merge(
    app.store.outbox.headers$,
    app.selection.activeSlot$,
    app.results.result$,
    app.membership.team$,
    app.maps.changed$,
    app.gps.changed$,
    app.osm.state$,
  );

export const commandOf = (id: CommandId): Command =>
  COMMANDS.find((command) => command.id === id) ?? COMMANDS[0];

export const isAvailable = (app: App, id: CommandId): boolean =>
  typeof OFFERS[id](app) !== 'string';

export function labelOf(app: App, id: CommandId): string {
  const { label } = commandOf(id);
  const target =
    id === 'undo' || id === 'redo' ? undoStackOf(app.store.outbox.ours)[id] : undefined;
  return target ? `${label}: ${target.label}` : label;
}

export function runCommand(app: App, id: CommandId): void {
  runOffer(app, OFFERS[id]);
}

export function runOffer(app: App, offerOf: (app: App) => Offer): void {
  // A command may take the field away without its ever losing the focus.
  app.focus.finishTyping();
  const offer = offerOf(app);
  if (typeof offer === 'string') app.toasts.show(offer);
  else offer();
}
