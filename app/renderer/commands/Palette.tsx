import { Search } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  Autocomplete,
  Dialog,
  Input,
  Menu,
  MenuItem,
  Modal,
  ModalOverlay,
  TextField,
} from 'react-aria-components';
import { COMMANDS, type Command } from '../../shared/desktop/commands';
import { fold } from '../../shared/query/fold';
import type { App } from '../shell/app';
import { useApp } from '../shell/context';
import { noteFrom } from '../templates/offers';
import { commandOf, isAvailable, labelOf, runCommand, runOffer } from './handlers';
import { KeyCaps } from './KeyCaps';
import './commands.css';

interface Entry {
  readonly id: string;
  readonly label: string;
  readonly group: string;
  readonly keys?: Command['keys'];
  readonly isAvailable: boolean;
  readonly run: () => void;
}

function entriesOf(app: App): Entry[] {
  const { workspace } = app;
  const commands = COMMANDS.filter(({ id }) => id !== 'palette').map(({ id, menu }) => ({
    id,
    label: labelOf(app, id),
    group: menu,
    keys: commandOf(id).keys,
    isAvailable: isAvailable(app, id),
    run: () => {
      runCommand(app, id);
    },
  }));
  const searches = workspace.state.savedSearches.map(({ name, query }) => ({
    id: `search ${name}`,
    label: name,
    group: 'Saved search',
    isAvailable: true,
    run: () => {
      workspace.update({ query });
    },
  }));
  const templates = app.templates.list$.value.map((template) => ({
    id: template.id,
    label: `New Note: ${template.name}`,
    group: 'Template',
    keys: template.key && app.templates.withKey(template.key) === template ? [template.key] : [],
    isAvailable: typeof noteFrom(template)(app) !== 'string',
    run: () => {
      runOffer(app, noteFrom(template));
    },
  }));
  return [...commands, ...templates, ...searches];
}

/** Those that hold every typed word: available ones first, and of them those that begin as typed. */
function matching(entries: readonly Entry[], typed: string): Entry[] {
  const wanted = fold(typed).trim();
  const rank = (entry: Entry): number =>
    (entry.isAvailable ? 0 : 2) + (fold(entry.label).startsWith(wanted) ? 0 : 1);
  return entries
    .filter(({ label, group }) =>
      wanted.split(/\s+/).every((word) => fold(`${label} ${group}`).includes(word)),
    )
    .sort((a, b) => rank(a) - rank(b));
}

export function Palette({ onClose }: { onClose: () => void }): ReactNode {
  const app = useApp();
  const [entries] = useState(() => entriesOf(app));
  const [typed, setTyped] = useState('');
  const run = (entry: Entry): void => {
    onClose();
    // The focus goes back to where it was first, so that the command can take it from there.
    app.focus.afterDialog(entry.run);
  };
  return (
    <ModalOverlay className="overlay" isOpen isDismissable onOpenChange={onClose}>
      <Modal className="modal" data-size="medium">
        <Dialog className="dialog palette" aria-label="Command palette">
          <Autocomplete inputValue={typed} onInputChange={setTyped}>
            <TextField className="palette-field" aria-label="Command" autoFocus>
              <Search size={16} aria-hidden />
              <Input placeholder="Type a command or a saved search" spellCheck={false} />
            </TextField>
            <Menu
              className="palette-list"
              aria-label="Commands"
              items={matching(entries, typed)}
              renderEmptyState={() => <p className="muted">No command matches.</p>}
            >
              {(entry) => (
                <MenuItem
                  id={entry.id}
                  textValue={entry.label}
                  data-unavailable={entry.isAvailable ? undefined : true}
                  onAction={() => {
                    run(entry);
                  }}
                >
                  <span className="truncate">{entry.label}</span>
                  <span className="palette-group muted">{entry.group}</span>
                  <KeyCaps accelerator={entry.keys?.[0]} />
                </MenuItem>
              )}
            </Menu>
          </Autocomplete>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
