import { auditTime, distinctUntilChanged, fromEvent, map } from 'rxjs';
import { COMMANDS, type CommandId } from '../../shared/desktop/commands';
import { ask, listen } from '../bridge';
import type { App } from '../shell/app';
import { commandChanges, commandOf, isAvailable, labelOf, runCommand } from './handlers';
import { matchesKeys, typesText } from './keys';

/** Connects the keyboard and the native menus to the commands, until the result is called. */
export function installCommands(app: App): () => void {
  const menuState = (): { id: CommandId; enabled: boolean; label: string }[] =>
    COMMANDS.map(({ id }) => ({ id, enabled: isAvailable(app, id), label: labelOf(app, id) }));
  const subscription = commandChanges(app)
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
      if (undoesTyping(id)) void ask('typing.revert', id);
      else if (!isDialogOpen()) runCommand(app, id);
    }),
  );
  return () => {
    subscription.unsubscribe();
  };
}

const isDialogOpen = (): boolean => document.querySelector('.overlay') !== null;

function handleKey(app: App, event: KeyboardEvent): void {
  if (event.defaultPrevented || event.isComposing || isDialogOpen()) return;
  const field =
    event.target instanceof Element
      ? event.target.closest(':read-write, [readonly], select')
      : null;
  if (event.key === 'Escape') {
    if (app.mapTool$.value === 'select') app.focus.request('list');
    else app.mapTool$.next('select');
    return;
  }
  for (const { id } of COMMANDS) {
    const keys = commandOf(id).keys?.find((accelerator) =>
      matchesKeys(accelerator, event, app.isMac),
    );
    if (!keys) continue;
    if (field && (typesText(keys) || undoesTyping(id))) return;
    event.preventDefault();
    runCommand(app, id);
    return;
  }
}

/** While a field holds unfinished text, Undo is about that text and not about the last edit. */
function undoesTyping(id: CommandId): id is 'undo' | 'redo' {
  const typing = '[data-draft], [type=search]:not(:placeholder-shown), .overlay :read-write';
  return (id === 'undo' || id === 'redo') && document.activeElement?.matches(typing) === true;
}
