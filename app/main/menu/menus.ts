import { Menu, type BrowserWindow } from 'electron';
import type { RequestArguments } from '../../shared/desktop/bridge';
import type { CommandId } from '../../shared/desktop/commands';
import { CLIPBOARD_ROLES, menuTemplate } from './template';

export class ApplicationMenu {
  private readonly states = new Map<string, { enabled: boolean; label?: string }>();

  constructor(private readonly run: (id: CommandId) => void) {
    this.build();
  }

  /** A new label needs a new menu; enabling does not, and happens on every change of selection. */
  update(items: RequestArguments<'menu.update'>): void {
    const menu = Menu.getApplicationMenu();
    let relabelled = false;
    for (const { id, enabled, label } of items) {
      const item = menu?.getMenuItemById(id);
      if (!item) continue;
      relabelled ||= label !== this.states.get(id)?.label;
      item.enabled = enabled;
      this.states.set(id, { enabled, label });
    }
    if (relabelled) this.build();
  }

  private build(): void {
    const template = menuTemplate(this.states, process.platform === 'darwin', this.run);
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  }
}

export function addTextContextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_, { isEditable, selectionText, editFlags }) => {
    if (!isEditable && !selectionText) return;
    const { canCut: cut, canCopy: copy, canPaste: paste, canSelectAll: selectAll } = editFlags;
    const enabled = { cut, copy, paste, selectAll };
    const roles = isEditable ? CLIPBOARD_ROLES : (['copy'] as const);
    Menu.buildFromTemplate(roles.map((role) => ({ role, enabled: enabled[role] }))).popup({
      window,
    });
  });
}
