import type { KeyboardEvent, ReactNode } from 'react';
import { runCommand } from '../commands/handlers';
import { DISTANCE } from '../search/ordering';
import { useApp, useValue, useWorkspace } from '../shell/context';
import { draftNames } from '../workspace/drafts';
import { NoteRow, ROW_HEIGHT, rowId } from './NoteRow';
import { useRowsInView } from './use-rows-in-view';

export function NoteList(): ReactNode {
  const app = useApp();
  const { view } = app.store;
  const drafts = useWorkspace('drafts');
  const showsDistance = useWorkspace('sort').by === DISTANCE;
  const selected = useValue(app.selection.slots$);
  const { setScroller, height, rows, count, drawnActive, navigate } = useRowsInView(ROW_HEIGHT);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (navigate(event) || event.key !== 'Enter') return;
    event.preventDefault();
    runCommand(app, 'editDescription');
  };

  return (
    <div
      ref={setScroller}
      className="note-list"
      role="listbox"
      aria-label="Notes"
      aria-multiselectable
      aria-activedescendant={drawnActive === undefined ? undefined : rowId(drawnActive)}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="presentation" style={{ height }}>
        {rows.map(({ slot, index, top }) => {
          const note = view.all[slot];
          return (
            note && (
              <NoteRow
                key={slot}
                note={note}
                slot={slot}
                top={top}
                position={index + 1}
                count={count}
                isSelected={selected.has(slot)}
                isActive={slot === drawnActive}
                isUnsynced={view.isUnsynced(slot)}
                showsDistance={showsDistance}
                hasDraft={draftNames(drafts, note.id).length > 0}
              />
            )
          );
        })}
      </div>
    </div>
  );
}
