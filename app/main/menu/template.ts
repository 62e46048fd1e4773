import type { MenuItemConstructorOptions as Item } from 'electron';
import {
  COMMANDS,
  MENUS,
  type Command,
  type CommandId,
  type MenuName,
} from '../../shared/desktop/commands';

export type MenuStates = ReadonlyMap<
  string,
  { readonly enabled: boolean; readonly label?: string }
>;

const SEPARATOR: Item = { type: 'separator' };
export const CLIPBOARD_ROLES = ['cut', 'copy', 'paste', 'selectAll'] as const;

/** Alt and the first letter opens a menu, except where an earlier menu has that letter. */
const ACCESS_KEYS: Partial<Record<MenuName, string>> = { Field: 'F&ield', Team: 'Tea&m' };

/** A single `&` would mark an access key, and a tab would start the shortcut's column. */
const asText = (label: string): string => label.replaceAll('&', '&&').replace(/\p{Cc}+/gu, ' ');

/** macOS registers every key that a menu shows, which would take plain keys and Cmd+A from text fields. */
function acceleratorOf({ keys }: Command, mac: boolean): string | undefined {
  const key = keys?.[0];
  const isForFields = key === 'CmdOrCtrl+A' || !/Cmd|Ctrl|Alt/.test(key ?? '');
  return mac && isForFields ? undefined : key;
}

function standardItems(menu: MenuName, mac: boolean): Item[] {
  switch (menu) {
    case 'File':
      return [{ role: mac ? 'close' : 'quit' }];
    case 'Edit':
      // Only on macOS do text fields need a menu item in order to select all.
      return CLIPBOARD_ROLES.filter((role) => mac || role !== 'selectAll').map((role) => ({
        role,
      }));
    case 'View':
      return [
        { role: 'zoomIn', label: 'Larger Text and Controls' },
        { role: 'zoomOut', label: 'Smaller Text and Controls' },
        { role: 'resetZoom' },
        SEPARATOR,
        { role: 'togglefullscreen' },
      ];
    case 'Help':
      return mac ? [] : [{ role: 'about', label: 'About Cairn' }];
    default:
      return [];
  }
}

export function menuTemplate(
  states: MenuStates,
  mac: boolean,
  run: (id: CommandId) => void,
): Item[] {
  const menus = MENUS.map((menu): Item => {
    const commands = COMMANDS.filter((command) => command.menu === menu);
    const own = commands.flatMap((command, index): Item[] => {
      const state = states.get(command.id);
      const item: Item = {
        id: command.id,
        label: asText(state?.label ?? command.label),
        enabled: state?.enabled ?? true,
        accelerator: acceleratorOf(command, mac),
        registerAccelerator: false,
        click: () => run(command.id),
      };
      return index > 0 && commands[index - 1]?.group !== command.group ? [SEPARATOR, item] : [item];
    });
    const standard = standardItems(menu, mac);
    return {
      label: mac ? menu : (ACCESS_KEYS[menu] ?? `&${menu}`),
      ...(menu === 'Help' && { role: 'help' }),
      submenu: standard.length > 0 ? [...own, SEPARATOR, ...standard] : own,
    };
  });
  if (!mac) return menus;
  return [{ role: 'appMenu' }, ...menus.slice(0, -1), { role: 'windowMenu' }, ...menus.slice(-1)];
}
