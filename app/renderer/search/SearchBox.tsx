import { Bookmark, CircleHelp, Search, X } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { completeQuery } from '../../shared/query/complete';
import { CommandButton } from '../commands/CommandButton';
import { useApp, useFocusTarget, useValue, useWorkspace } from '../shell/context';
import { IconButton } from '../ui/Button';
import { SuggestInput } from '../ui/SuggestInput';
import './search.css';

export function SearchBox(): ReactNode {
  const { workspace, results, selection, focus, vocabulary } = useApp();
  const query = useWorkspace('query');
  const error = useValue(results.error$);
  const marks = useRef<HTMLDivElement>(null);
  const setQuery = (text: string): void => {
    workspace.update({ query: text });
  };
  return (
    <div className="search" role="search">
      <Search size={15} aria-hidden />
      <div className="search-text">
        <SuggestInput
          ref={useFocusTarget('search')}
          type="search"
          aria-label="Search notes"
          placeholder="Search words, key=value, status:open…"
          aria-invalid={error !== null}
          aria-describedby={error ? 'search-error' : undefined}
          value={query}
          suggest={(text, caret) => completeQuery(text, caret, vocabulary)}
          onChange={({ target }) => {
            setQuery(target.value);
          }}
          onScroll={({ currentTarget }) => marks.current?.scrollTo(currentTarget.scrollLeft, 0)}
          onKeyDown={(event) => {
            if (event.key === 'Escape') {
              // Chromium would empty the field, and the search must outlast leaving it.
              event.preventDefault();
              focus.request('list');
            }
            if (event.key !== 'Enter' && event.key !== 'ArrowDown') return;
            event.preventDefault();
            results.finish();
            selection.select(results.slots[0]);
            focus.requestSoon('list');
          }}
        />
        <div ref={marks} className="search-marks" aria-hidden>
          {error && (
            <>
              {query.slice(0, error.span.start)}
              <mark>{query.slice(error.span.start, error.span.end)}</mark>
              {query.slice(error.span.end)}
            </>
          )}
        </div>
      </div>
      {query && (
        <IconButton
          icon={X}
          label="Clear search"
          small
          onPress={() => {
            setQuery('');
          }}
        />
      )}
      <CommandButton command="savedSearches" icon={Bookmark} small />
      <CommandButton command="searchHelp" icon={CircleHelp} small />
      {error && (
        <p id="search-error" className="search-error popover tone-danger" role="alert">
          {error.message}
        </p>
      )}
    </div>
  );
}
