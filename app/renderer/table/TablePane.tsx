import { Columns3, X } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { tagField } from '../../shared/notes/fields';
import { CommandButton } from '../commands/CommandButton';
import { OriginLine } from '../list/Distance';
import { IfListed, ResultFooter, ShowSelect } from '../list/ResultParts';
import { DISTANCE } from '../search/ordering';
import { useApp, useReading, useValue, useWorkspace } from '../shell/context';
import { Checkbox } from '../ui/Checkbox';
import { PopoverButton } from '../ui/PopoverButton';
import { columnName, defaultColumns, newColumn, OWN_COLUMNS, type Column } from './columns';
import { NoteTable } from './NoteTable';
import './table.css';

const MAX_OFFERED = 40;

export function TablePane(): ReactNode {
  const {
    workspace,
    vocabulary: { tally },
  } = useApp();
  const chosen = useWorkspace('columns');
  // Worked out once there are keys, and then left alone, so that edits do not shuffle the columns.
  const hasKeys = useReading(tally.keys$, () => tally.keys$.value.length > 0);
  const fallback = useMemo(
    () => defaultColumns(hasKeys ? tally.keys$.value : []),
    [tally, hasKeys],
  );
  const isByDistance = useWorkspace('sort').by === DISTANCE;
  const columns =
    chosen ??
    (isByDistance
      ? [...fallback.slice(0, 2), newColumn(DISTANCE), ...fallback.slice(2)]
      : fallback);
  const setColumns = (next: Column[]): void => {
    workspace.update({ columns: next });
  };
  return (
    <section className="list-pane" aria-label="Note table">
      <div className="list-controls">
        <ShowSelect />
        <span className="table-hint truncate">
          <kbd>Enter</kbd> edits a cell
        </span>
        <PopoverButton icon={Columns3} label="Choose columns">
          <ColumnChooser columns={columns} onChange={setColumns} />
        </PopoverButton>
        <CommandButton command="table" icon={X} small />
      </div>
      <OriginLine isWanted={columns.some(({ id }) => id === DISTANCE)} />
      <IfListed>
        <NoteTable columns={columns} onColumns={setColumns} />
      </IfListed>
      <ResultFooter />
    </section>
  );
}

function ColumnChooser({
  columns,
  onChange,
}: {
  columns: Column[];
  onChange: (columns: Column[]) => void;
}): ReactNode {
  const keys = useValue(useApp().vocabulary.tally.keys$);
  const [shownAtFirst] = useState(columns.map(({ id }) => id));
  const [typed, setTyped] = useState('');
  const wanted = typed.trim();
  const known = [...OWN_COLUMNS.keys(), ...shownAtFirst, ...keys.map(({ key }) => tagField(key))];
  const found = known.filter((id) => columnName(id).toLowerCase().includes(wanted.toLowerCase()));
  // A key that no note has yet can be a column too, to be filled in.
  const offered = [...new Set([...(wanted ? [tagField(wanted)] : []), ...found])].slice(
    0,
    MAX_OFFERED,
  );
  return (
    <>
      <input
        className="field"
        autoFocus
        aria-label="Find or add a key"
        placeholder="Find or add a key"
        value={typed}
        onChange={({ target }) => {
          setTyped(target.value);
        }}
      />
      {offered.map((id) => {
        const isShown = columns.some((column) => column.id === id);
        return (
          <Checkbox
            key={id}
            isSelected={isShown}
            isDisabled={isShown && columns.length === 1}
            onChange={(show) => {
              onChange(
                show ? [...columns, newColumn(id)] : columns.filter((column) => column.id !== id),
              );
            }}
          >
            {columnName(id)}
          </Checkbox>
        );
      })}
    </>
  );
}
