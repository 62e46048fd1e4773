import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { plural } from '../../shared/notes/text';
import { useApp, useValue, useWorkspace } from '../shell/context';
import { Button } from '../ui/Button';
import { Select } from '../ui/Choices';
import { Empty } from '../ui/Empty';
import { NoteList } from './NoteList';
import './list.css';

const FILTERS = [
  { id: 'visible', name: 'Open and closed' },
  { id: 'open', name: 'Open' },
  { id: 'closed', name: 'Closed' },
  { id: 'hidden', name: 'Hidden' },
] as const;

const SORTS = [
  { id: 'newest', name: 'Newest first' },
  { id: 'oldest', name: 'Oldest first' },
  { id: 'updated', name: 'Last changed' },
] as const;

const SAVE_WORDS = { saved: 'Saved', saving: 'Saving…', failed: 'Not saved' };

export function ListPane(): ReactNode {
  const { workspace, results, store } = useApp();
  const { slots, comments } = useValue(results.result$);
  const saveState = useValue(store.outbox.saveState$).kind;
  return (
    <section className="list-pane" aria-label="Note list">
      <header>
        <Select
          label="Show"
          options={FILTERS}
          value={useWorkspace('show')}
          onChange={(show) => {
            workspace.update({ show });
          }}
        />
        <Select
          label="Sort"
          options={SORTS}
          value={useWorkspace('sort')}
          onChange={(sort) => {
            workspace.update({ sort });
          }}
        />
      </header>
      {slots.length > 0 ? <NoteList slots={slots} /> : <NothingListed />}
      <footer>
        <span className="truncate" role="status" aria-label="Count">
          {plural(slots.length, 'note')} · {plural(comments, 'comment')}
        </span>
        <span role="status" aria-label="Save state" data-state={saveState}>
          {SAVE_WORDS[saveState]}
        </span>
      </footer>
    </section>
  );
}

function NothingListed(): ReactNode {
  const { workspace, results } = useApp();
  const query = useWorkspace('query');
  const show = useWorkspace('show');
  if (useValue(results.result$).total === 0)
    return (
      <Empty icon={SearchX} title="No notes yet">
        <p>Click the map to make the first.</p>
      </Empty>
    );
  if (!query && show === 'visible')
    return (
      <Empty icon={SearchX} title="Every note is hidden">
        <Button
          onPress={() => {
            workspace.update({ show: 'hidden' });
          }}
        >
          Show hidden notes
        </Button>
      </Empty>
    );
  return (
    <Empty icon={SearchX} title="No notes match">
      <p>Try fewer words, or another filter.</p>
      <Button
        onPress={() => {
          workspace.update({ query: '', show: 'visible' });
        }}
      >
        Show all notes
      </Button>
    </Empty>
  );
}
