import { useVirtualizer } from '@tanstack/react-virtual';
import {
  useEffect,
  useEffectEvent,
  useMemo,
  useState,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { runCommand } from '../commands/handlers';
import { useApp, useFocusTarget, useValue, useWorkspace } from '../shell/context';
import { draftNames } from '../workspace/drafts';
import { NoteRow, ROW_HEIGHT, rowId } from './NoteRow';

export function NoteList({ slots }: { slots: readonly number[] }): ReactNode {
  const app = useApp();
  const { store, selection, results } = app;
  const [scroller, setScroller] = useState<HTMLDivElement | null>(null);
  const registerFocus = useFocusTarget<HTMLDivElement>('list');
  useEffect(() => registerFocus(scroller) ?? undefined, [registerFocus, scroller]);
  const drafts = useWorkspace('drafts');
  const activeSlot = useValue(selection.activeSlot$);
  const activeIndex = useMemo(() => slots.indexOf(activeSlot ?? -1), [slots, activeSlot]);
  const virtualizer = useVirtualizer({
    count: slots.length,
    getScrollElement: () => scroller,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });

  // The list follows the selection and the search, but holds still when notes arrive.
  const reveal = useEffectEvent(() => {
    virtualizer.scrollToIndex(Math.max(activeIndex, 0));
  });
  const view = [useWorkspace('query'), useWorkspace('show'), useWorkspace('sort')].join();
  useEffect(() => {
    reveal();
  }, [view, scroller]);
  const revealIfListed = useEffectEvent(() => {
    if (activeIndex >= 0) virtualizer.scrollToIndex(activeIndex);
  });
  useEffect(() => {
    revealIfListed();
  }, [activeSlot]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.max(1, Math.floor((scroller?.clientHeight ?? 0) / ROW_HEIGHT) - 1);
    const at = (index: number): number | undefined =>
      slots[Math.min(Math.max(index, 0), slots.length - 1)];
    const targets: Record<string, () => number | undefined> = {
      ArrowDown: () => results.neighbour(activeSlot, 1),
      ArrowUp: () => results.neighbour(activeSlot, -1),
      PageDown: () => at(activeIndex + page),
      PageUp: () => at(activeIndex - page),
      Home: () => at(0),
      End: () => at(Infinity),
    };
    const target = targets[event.key];
    if (!target && event.key !== 'Enter') return;
    event.preventDefault();
    if (target) selection.select(target() ?? activeSlot);
    else runCommand(app, 'editDescription');
  };

  const rows = virtualizer.getVirtualItems();
  const isActiveDrawn = activeSlot !== undefined && rows.some((row) => row.index === activeIndex);
  return (
    <div
      ref={setScroller}
      className="note-list"
      role="listbox"
      aria-label="Notes"
      aria-activedescendant={isActiveDrawn ? rowId(activeSlot) : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="presentation" style={{ height: virtualizer.getTotalSize() }}>
        {rows.map(({ index, start }) => {
          const slot = slots[index] ?? -1;
          const note = store.view.all[slot];
          return (
            note && (
              <NoteRow
                key={slot}
                note={note}
                slot={slot}
                top={start}
                position={index + 1}
                count={slots.length}
                isSelected={slot === activeSlot}
                isUnsynced={store.view.isUnsynced(slot)}
                hasDraft={draftNames(drafts, note.id).length > 0}
              />
            )
          );
        })}
      </div>
    </div>
  );
}
