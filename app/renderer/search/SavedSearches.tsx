import { Bookmark, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useApp, useWorkspace } from '../shell/context';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Empty } from '../ui/Empty';

export function SavedSearches({ onClose }: { onClose: () => void }): ReactNode {
  const { workspace, toasts } = useApp();
  const saved = useWorkspace('savedSearches');
  const query = useWorkspace('query').trim();
  const [typedName, setName] = useState('');
  const without = (name: string): typeof saved => saved.filter((search) => search.name !== name);
  const save = (): void => {
    const name = typedName.trim() || query;
    workspace.update({ savedSearches: [...without(name), { name, query }] });
    onClose();
    toasts.show(`Saved the search “${name}”.`);
  };
  return (
    <Dialog title="Saved searches" onClose={onClose}>
      {query && (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            save();
          }}
        >
          <label className="field-label truncate" htmlFor="search-name">
            Save <code>{query}</code> as
          </label>
          <div className="save-search">
            <input
              id="search-name"
              className="field"
              autoFocus
              placeholder="A name"
              value={typedName}
              onChange={({ target }) => {
                setName(target.value);
              }}
            />
            <Button variant="primary" type="submit">
              Save
            </Button>
          </div>
        </form>
      )}
      {!query && saved.length === 0 && (
        <Empty icon={Bookmark} title="No saved searches">
          <p>Type a search, then come back here to give it a name.</p>
        </Empty>
      )}
      {saved.length > 0 && (
        <ul className="saved-searches">
          {saved.map((search) => (
            <li key={search.name}>
              <button
                className="saved-search"
                onClick={() => {
                  workspace.update({ query: search.query });
                  onClose();
                }}
              >
                <strong className="truncate">{search.name}</strong>
                <code className="truncate muted">{search.query}</code>
              </button>
              <IconButton
                icon={Trash2}
                label={`Forget ${search.name}`}
                onPress={() => {
                  workspace.update({ savedSearches: without(search.name) });
                }}
              />
            </li>
          ))}
        </ul>
      )}
    </Dialog>
  );
}
