import { Search, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useApp, useFocusTarget, useWorkspace } from '../shell/context';
import { IconButton } from '../ui/Button';
import './search.css';

export function SearchBox(): ReactNode {
  const { workspace, results, selection, focus } = useApp();
  const query = useWorkspace('query');
  const input = useFocusTarget<HTMLInputElement>('search');
  const setQuery = (text: string): void => {
    workspace.update({ query: text });
  };
  return (
    <div className="search" role="search">
      <Search size={15} aria-hidden />
      <input
        ref={input}
        type="search"
        aria-label="Search notes"
        placeholder="Search text, comments and tags"
        spellCheck={false}
        value={query}
        onChange={(event) => {
          setQuery(event.target.value);
        }}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' && event.key !== 'ArrowDown') return;
          event.preventDefault();
          selection.select(results.slots[0]);
          focus.request('list');
        }}
      />
      {query ? (
        <IconButton
          icon={X}
          label="Clear search"
          small
          onPress={() => {
            setQuery('');
          }}
        />
      ) : (
        <kbd aria-hidden>/</kbd>
      )}
    </div>
  );
}
