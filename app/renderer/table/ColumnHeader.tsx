import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMove } from 'react-aria';
import { useApp, useWorkspace } from '../shell/context';
import { columnName, type Column } from './columns';

const MIN_WIDTH = 56;
const MAX_WIDTH = 1200;
const KEY_STEP = 16;

export function ColumnHeader({
  column: { id, width },
  onResize,
}: {
  column: Column;
  onResize: (width: number) => void;
}): ReactNode {
  const { workspace } = useApp();
  const sort = useWorkspace('sort');
  const name = columnName(id);
  const isSorted = sort.by === id;
  const Arrow = sort.descending ? ArrowDown : ArrowUp;
  const { moveProps } = useMove({
    onMove: ({ deltaX, pointerType }) => {
      onResize(
        Math.min(
          MAX_WIDTH,
          Math.max(MIN_WIDTH, width + deltaX * (pointerType === 'keyboard' ? KEY_STEP : 1)),
        ),
      );
    },
  });
  const direction = sort.descending ? 'descending' : 'ascending';
  return (
    <div
      role="columnheader"
      aria-label={name}
      aria-sort={isSorted ? direction : undefined}
      style={{ width }}
    >
      <button
        title={`Sort by ${name}`}
        onClick={() => {
          workspace.update({ sort: { by: id, descending: isSorted && !sort.descending } });
        }}
      >
        <span className="truncate">{name}</span>
        {isSorted && <Arrow size={13} aria-hidden />}
      </button>
      <div
        {...moveProps}
        role="separator"
        aria-label={`Resize ${name}`}
        aria-orientation="vertical"
        aria-valuenow={width}
        aria-valuemin={MIN_WIDTH}
        aria-valuemax={MAX_WIDTH}
        tabIndex={0}
      />
    </div>
  );
}
