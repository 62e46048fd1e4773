import {
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useState,
  type KeyboardEvent,
} from 'react';
import { flushSync } from 'react-dom';
import { useApp, useFocusTarget, useValue } from '../shell/context';

/** Chromium lays out nothing much taller, so beyond this a pixel of scrolling moves the rows further. */
const MAX_HEIGHT = 15_000_000;
const SPARE_ROWS = 4;

export interface RowInView {
  readonly slot: number;
  readonly index: number;
  readonly top: number;
}

interface RowsInView {
  readonly setScroller: (element: HTMLDivElement | null) => void;
  /** Of the element that the rows are placed in. */
  readonly height: number;
  readonly rows: readonly RowInView[];
  readonly count: number;
  /** The active note's slot, if its row is drawn. */
  readonly drawnActive: number | undefined;
  readonly revealActive: () => void;
  /** Moves the selection for the arrow, page, Home and End keys, and says whether it was one. */
  readonly navigate: (event: KeyboardEvent) => boolean;
}

/** The results as rows of one height, of which only those in view are drawn. */
export function useRowsInView(rowHeight: number, headerHeight = 0): RowsInView {
  const { results, selection } = useApp();
  const { slots, search } = useValue(results.result$);
  const activeSlot = useValue(selection.activeSlot$);
  const activeIndex = useMemo(
    () => (activeSlot === undefined ? -1 : slots.indexOf(activeSlot)),
    [slots, activeSlot],
  );
  const [scroller, setScroller] = useState<HTMLDivElement | null>(null);
  const [{ scrollTop, size }, setFrame] = useState({ scrollTop: 0, size: 0 });
  const registerFocus = useFocusTarget<HTMLDivElement>('list');
  useEffect(() => registerFocus(scroller) ?? undefined, [registerFocus, scroller]);

  const fullHeight = slots.length * rowHeight;
  const height = Math.min(fullHeight, MAX_HEIGHT);
  const scale = fullHeight > height ? (fullHeight - size) / (height - size) : 1;
  const offset = Math.max(0, Math.min(scrollTop * scale, fullHeight - size));

  const takeMeasure = (): void => {
    if (scroller)
      setFrame({ scrollTop: scroller.scrollTop, size: scroller.clientHeight - headerHeight });
  };
  const measure = useEffectEvent(takeMeasure);
  useLayoutEffect(() => {
    if (!scroller) return undefined;
    const onScroll = (): void => {
      flushSync(() => {
        measure();
      });
    };
    const observer = new ResizeObserver(() => {
      measure();
    });
    observer.observe(scroller);
    scroller.addEventListener('scroll', onScroll, { passive: true });
    measure();
    return () => {
      observer.disconnect();
      scroller.removeEventListener('scroll', onScroll);
    };
  }, [scroller]);

  // The rows follow the selection and the search, but hold still when notes arrive.
  const revealActive = (orElse?: number): void => {
    const index = activeIndex >= 0 ? activeIndex : orElse;
    if (!scroller || index === undefined) return;
    const [top, visible] = [index * rowHeight, scroller.clientHeight - headerHeight];
    const wanted = Math.min(top, Math.max(scroller.scrollTop * scale, top + rowHeight - visible));
    scroller.scrollTo({ top: wanted / scale });
    takeMeasure();
  };
  const reveal = useEffectEvent(revealActive);
  useLayoutEffect(() => {
    reveal(0);
  }, [search, scroller]);
  useLayoutEffect(() => {
    reveal();
  }, [activeSlot]);

  const first = Math.max(0, Math.floor(offset / rowHeight) - SPARE_ROWS);
  const last = Math.ceil((offset + size) / rowHeight) + SPARE_ROWS;
  const rows = slots.slice(first, last).map((slot, at) => ({
    slot,
    index: first + at,
    top: (first + at) * rowHeight - offset + offset / scale,
  }));

  const navigate = (event: KeyboardEvent): boolean => {
    const page = Math.max(1, Math.floor(size / rowHeight) - 1);
    const at = (index: number): number | undefined =>
      slots[Math.min(Math.max(index, 0), slots.length - 1)];
    const targets: Partial<Record<string, () => number | undefined>> = {
      ArrowDown: () => results.neighbour(activeSlot, 1),
      ArrowUp: () => results.neighbour(activeSlot, -1),
      PageDown: () => at(activeIndex + page),
      PageUp: () => at(activeIndex - page),
      Home: () => at(0),
      End: () => at(Infinity),
    };
    const target = targets[event.key];
    if (!target) return false;
    event.preventDefault();
    const slot = target();
    if (slot !== undefined)
      selection.pick(slot, { shiftKey: event.shiftKey, ctrlKey: false, metaKey: false });
    return true;
  };

  const drawnActive = activeIndex >= first && activeIndex < last ? activeSlot : undefined;
  return { setScroller, height, rows, count: slots.length, drawnActive, navigate, revealActive };
}
