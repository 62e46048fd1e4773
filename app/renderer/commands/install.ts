import { auditTime, distinctUntilChanged, filter, fromEvent, map, merge } from 'rxjs';
import { COMMANDS, type CommandId } from '../../shared/desktop/commands';
import { ask, listen } from '../bridge';
import type { App } from '../shell/app';
import { noteFrom } from '../templates/offers';
import { commandChanges, commandOf, isAvailable, labelOf, runCommand, runOffer } from './handlers';
import { digitOf, matchesKeys, typesText } from './keys';

/** Connects the keyboard and the native menus to the commands, until the result is called. */
export function installCommands(app: App): () => void {
  let menuUndoesTyping = false;
  const menuState = (): { id: CommandId; enabled: boolean; label: string }[] => {
    menuUndoesTyping = undoesTyping(app, 'undo');
    // On macOS a field gets ⌘Z only by way of the menu, and not from an item that is disabled.
    return COMMANDS.map(({ id, label }) =>
      undoesTyping(app, id)
        ? { id, enabled: true, label }
        : { id, enabled: isAvailable(app, id), label: labelOf(app, id) },
    );
  };
  const typingChanges = merge(
    ...['input', 'focusin', 'focusout'].map((type) => fromEvent(window, type, { capture: true })),
  ).pipe(
    auditTime(0),
    filter(() => undoesTyping(app, 'undo') !== menuUndoesTyping),
  );
  const subscription = merge(commandChanges(app), typingChanges)
    .pipe(
      auditTime(0),
      map(menuState),
      distinctUntilChanged((a, b) => JSON.stringify(a) === JSON.stringify(b)),
    )
    .subscribe((state) => void ask('menu.update', state));

  subscription.add(
    fromEvent<KeyboardEvent>(window, 'keydown').subscribe((event) => {
      handleKey(app, event);
    }),
  );
  subscription.add(
    listen('command', (id) => {
      if (undoesTyping(app, id)) void ask('typing.revert', id);
      else if (!isDialogOpen()) runCommand(app, id);
    }),
  );
  return () => {
    subscription.unsubscribe();
  };
}

const isDialogOpen = (): boolean => document.querySelector('.overlay') !== null;

function handleKey(app: App, event: KeyboardEvent): void {
  if (event.defaultPrevented || isDialogOpen()) return;
  const field =
    event.target instanceof Element
      ? event.target.closest(':read-write, [readonly], select')
      : null;
  if (event.key === 'Escape') {
    if (app.mapTool$.value === 'select') app.focus.request('list');
    else app.mapTool$.next('select');
    return;
  }
  const template = !field && app.templates.withKey(digitOf(event) ?? '');
  if (template) {
    event.preventDefault();
    if (!event.repeat) runOffer(app, noteFrom(template));
    return;
  }
  for (const { id } of COMMANDS) {
    const keys = commandOf(id).keys?.find((accelerator) =>
      matchesKeys(accelerator, event, app.isMac),
    );
    if (!keys) continue;
    if (field && (typesText(keys) || undoesTyping(app, id))) return;
    event.preventDefault();
    runCommand(app, id);
    return;
  }
}

/**
 * While a field is being typed in, even if it has been emptied, Undo is about that text and not the
 * last edit. So it is in any field of a dialog, from where edits cannot be undone.
 */
function undoesTyping({ focus }: App, id: CommandId): id is 'undo' | 'redo' {
  const field = document.activeElement;
  if ((id !== 'undo' && id !== 'redo') || !field?.matches(':read-write')) return false;
  return field === focus.typedIn || field.matches('[data-draft]') || isDialogOpen();
}
