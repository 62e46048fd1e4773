import { MapPinPlus, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { plural } from '../../shared/notes/text';
import { ListCredit } from '../osm/Credit';
import { DISTANCE } from '../search/ordering';
import { useApp, useReading, useValue, useWorkspace } from '../shell/context';
import { columnName } from '../table/columns';
import { Button } from '../ui/Button';
import { Select } from '../ui/Choices';
import { Empty } from '../ui/Empty';

const FILTERS = [
  { id: 'visible', name: 'Open and closed' },
  { id: 'open', name: 'Open' },
  { id: 'closed', name: 'Closed' },
  { id: 'hidden', name: 'Hidden' },
] as const;

const SORTS = [
  { id: 'newest', name: 'Newest first', by: 'created', descending: true },
  { id: 'oldest', name: 'Oldest first', by: 'created', descending: false },
  { id: 'updated', name: 'Last changed', by: 'updated', descending: true },
  { id: 'nearest', name: 'Nearest first', by: DISTANCE, descending: false },
];

const SAVE_WORDS = { saved: 'Saved', saving: 'Saving…', failed: 'Not saved' };

export function ShowSelect(): ReactNode {
  const { workspace } = useApp();
  return (
    <Select
      label="Show"
      options={FILTERS}
      value={useWorkspace('show')}
      onChange={(show) => {
        workspace.update({ show });
      }}
    />
  );
}

export function SortSelect(): ReactNode {
  const { workspace } = useApp();
  const sort = useWorkspace('sort');
  const listed = SORTS.find(
    ({ by, descending }) => by === sort.by && descending === sort.descending,
  );
  const current = listed ?? {
    ...sort,
    id: 'column',
    name: `By ${columnName(sort.by).slice(0, 16)}`,
  };
  const options = listed ? SORTS : [...SORTS, current];
  const choose = (chosen: string): void => {
    const { by, descending } = options.find(({ id }) => id === chosen) ?? current;
    workspace.update({ sort: { by, descending } });
  };
  return <Select label="Sort" options={options} value={current.id} onChange={choose} />;
}

export function ResultFooter(): ReactNode {
  const { results, saving } = useApp();
  const { slots, comments } = useValue(results.result$);
  const isSearching = useValue(results.isSearching$);
  const saveState = useValue(saving.state$).kind;
  return (
    <>
      <ListCredit />
      <footer className="result-footer">
        <span className="truncate" role="status" aria-label="Count">
          {isSearching
            ? 'Searching…'
            : `${plural(slots.length, 'note')} · ${plural(comments, 'comment')}`}
        </span>
        {/* It changes at every key. A failure is announced by its banner. */}
        <span role="status" aria-live="off" aria-label="Save state" data-state={saveState}>
          {SAVE_WORDS[saveState]}
        </span>
      </footer>
    </>
  );
}

/** Shows its children while there are results, and otherwise says why there are none. */
export function IfListed({ children }: { children: ReactNode }): ReactNode {
  const { results } = useApp();
  return useReading(results.result$, () => results.slots.length > 0) ? children : <NothingListed />;
}

function NothingListed(): ReactNode {
  const { workspace, results, osm, mapTool$ } = useApp();
  const isPlacing = useValue(mapTool$) === 'place';
  const isChoosingArea = useValue(osm.isChoosingArea$);
  const query = useWorkspace('query');
  const show = useWorkspace('show');
  const howToStart = isPlacing
    ? 'Click the map to make the first.'
    : 'Choose New note, or drop a file of notes on the window.';
  if (useValue(results.result$).total === 0)
    return (
      <Empty icon={MapPinPlus} title="No notes yet">
        <p>{isChoosingArea ? 'Zoom in on the area whose notes you want.' : howToStart}</p>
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
