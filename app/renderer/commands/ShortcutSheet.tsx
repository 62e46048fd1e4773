import type { ReactNode } from 'react';
import { COMMANDS, MENUS, type Command } from '../../shared/desktop/commands';
import { Dialog } from '../ui/Dialog';
import { KeyCaps } from './KeyCaps';
import './commands.css';

export function ShortcutSheet({ onClose }: { onClose: () => void }): ReactNode {
  const commands: readonly Command[] = COMMANDS;
  return (
    <Dialog title="Keyboard shortcuts" size="wide" onClose={onClose}>
      <div className="shortcut-sheet" tabIndex={0} role="group" aria-label="Shortcuts by menu">
        {MENUS.map((menu) => (
          <section key={menu}>
            <h3>{menu}</h3>
            <dl>
              {commands
                .filter((command) => command.menu === menu && command.keys)
                .map(({ id, label, keys }) => (
                  <div key={id}>
                    <dt>{label.replace('…', '')}</dt>
                    <dd>
                      <KeyCaps accelerator={keys?.[0]} />
                    </dd>
                  </div>
                ))}
              {menu === 'Field' && (
                <div>
                  <dt>New Note from a Template</dt>
                  <dd className="keys muted">
                    <kbd>1</kbd> to <kbd>0</kbd>
                  </dd>
                </div>
              )}
            </dl>
          </section>
        ))}
      </div>
      <p className="muted">
        <kbd>Shift</kbd> with a click, an arrow key or a drag on the map selects many. Single keys
        work outside text fields. <kbd>Esc</kbd> leaves a field for the list; in a tag it first
        drops what you typed.
      </p>
    </Dialog>
  );
}
