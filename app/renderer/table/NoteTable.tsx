import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { tagKeyOf } from '../../shared/notes/fields';
import { isAvailable, runCommand } from '../commands/handlers';
import { useRowsInView } from '../list/use-rows-in-view';
import { useApp, useValue } from '../shell/context';
import { CellEditor, CellValue } from './Cell';
import { ColumnHeader } from './ColumnHeader';
import { fieldOfColumn, type Column } from './columns';

const ROW_HEIGHT = 28;
const ACTIVE_CELL = 'active-cell';

/** As in a spreadsheet. `/` and `?` stay the keys for search and help. */
const startsTyping = ({ key, ctrlKey, metaKey }: KeyboardEvent): boolean =>
  /^[^/? ]$/u.test(key) && !ctrlKey && !metaKey;

export function NoteTable({
  columns,
  onColumns,
}: {
  columns: Column[];
  onColumns: (columns: Column[]) => void;
}): ReactNode {
  const app = useApp();
  const { store, selection, editor, focus, results, bulk$ } = app;
  const selected = useValue(selection.slots$);
  const { setScroller, height, rows, count, drawnActive, navigate, revealActive } = useRowsInView(
    ROW_HEIGHT,
    ROW_HEIGHT,
  );
  const [wantedColumn, setColumn] = useState(1);
  const [editedSlot, setEditedSlot] = useState<number>();
  const activeColumn = Math.min(wantedColumn, columns.length - 1);
  const field = fieldOfColumn(columns[activeColumn]?.id ?? '');
  useEffect(() => {
    document.getElementById(ACTIVE_CELL)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [activeColumn]);

  const edit = (): void => {
    const key = tagKeyOf(field ?? '');
    if (!field) return;
    if (selection.isMany && key !== null) bulk$.next({ form: 'set', values: { key } });
    else if (isAvailable(app, 'editDescription')) setEditedSlot(selection.activeSlot$.value);
    else runCommand(app, 'editDescription');
  };
  const clear = (): void => {
    const key = tagKeyOf(field ?? '');
    if (key === null || !field || !selection.active || !isAvailable(app, 'addTag')) return;
    if (selection.isMany) bulk$.next({ form: 'remove', values: { key } });
    else editor.set(selection.active, `Remove tag ${key}`, [[field, null]]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget || navigate(event)) return;
    const isListed = results.includes(selection.activeSlot$.value ?? -1);
    const erases = event.key === 'Delete' || event.key === 'Backspace';
    if (field && (erases || startsTyping(event) || event.key === 'Enter' || event.key === 'F2')) {
      // These keys must not change a row that is out of sight.
      if (isListed) flushSync(revealActive);
      else if (!selection.isMany) {
        event.preventDefault();
        return;
      }
    }
    if (startsTyping(event) && field && !selection.isMany) {
      // The field takes the focus before the character arrives, so it is typed there.
      event.stopPropagation();
      flushSync(edit);
      return;
    }
    if (event.key === 'ArrowLeft') setColumn(Math.max(activeColumn - 1, 0));
    else if (event.key === 'ArrowRight') setColumn(Math.min(activeColumn + 1, columns.length - 1));
    else if (event.key === 'Enter' || event.key === 'F2') edit();
    // In a cell that can be edited, Delete is a spreadsheet's, and does not hide the note.
    else if (erases && field) clear();
    else return;
    event.preventDefault();
  };
  const finishEditing = (next: number | undefined): void => {
    setEditedSlot(undefined);
    focus.request('list');
    if (next !== undefined) selection.select(next);
  };

  const width = columns.reduce((sum, column) => sum + column.width, 0);
  return (
    <div
      ref={setScroller}
      className="note-table"
      role="grid"
      aria-label="Notes"
      aria-multiselectable
      aria-rowcount={count + 1}
      aria-activedescendant={drawnActive === undefined ? undefined : ACTIVE_CELL}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div className="table-header" role="row" aria-rowindex={1} style={{ width }}>
        {columns.map((column, at) => (
          <ColumnHeader
            key={column.id}
            column={column}
            onResize={(next) => {
              onColumns(columns.with(at, { ...column, width: next }));
            }}
          />
        ))}
      </div>
      <div role="rowgroup" style={{ height, width }}>
        {rows.map(({ slot, index, top }) => {
          const note = store.view.all[slot];
          const isEdited = slot === editedSlot && slot === drawnActive;
          return (
            note && (
              <div
                key={slot}
                role="row"
                aria-rowindex={index + 2}
                aria-selected={selected.has(slot)}
                data-edited={isEdited || undefined}
                style={{ top }}
              >
                {columns.map(({ id, width: cellWidth }, at) => (
                  <div
                    key={id}
                    id={slot === drawnActive && at === activeColumn ? ACTIVE_CELL : undefined}
                    role="gridcell"
                    style={{ width: cellWidth }}
                    onClick={(event) => {
                      setColumn(at);
                      selection.pick(slot, event);
                    }}
                    onDoubleClick={edit}
                  >
                    {isEdited && at === activeColumn && field ? (
                      <CellEditor
                        note={note}
                        field={field}
                        next={results.slots[index + 1]}
                        onDone={finishEditing}
                        onLeave={() => {
                          setEditedSlot(undefined);
                        }}
                      />
                    ) : (
                      <CellValue note={note} column={id} />
                    )}
                  </div>
                ))}
              </div>
            )
          );
        })}
      </div>
    </div>
  );
}
