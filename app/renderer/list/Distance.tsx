import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDistance } from '../../shared/gps/words';
import { distanceBetween } from '../../shared/notes/geography';
import type { Position } from '../../shared/notes/position';
import { DISTANCE } from '../search/ordering';
import { useApp, useReading, useWorkspace } from '../shell/context';
import { IconButton } from '../ui/Button';

const ORIGINS = {
  fix: 'From your GPS position',
  'old-fix': 'From the last GPS fix, which is old',
  centre: 'No GPS fix: from where the map was centred',
};

/** From the place that the order is measured from, so that a sorted list reads in order. */
export function Distance({ to }: { to: Position }): ReactNode {
  const { origin$ } = useApp().results;
  return useReading(origin$, () => formatDistance(distanceBetween(origin$.value.position, to)));
}

/** Says what distances are measured from, while they order the notes or `isWanted`. */
export function OriginLine({ isWanted = false }: { isWanted?: boolean }): ReactNode {
  const { results, gps } = useApp();
  const kind = useReading(results.origin$, () => results.origin$.value.kind);
  const isSorted = useWorkspace('sort').by === DISTANCE;
  if (!isSorted && !isWanted) return null;
  return (
    <div className="origin-line">
      <span className="truncate" role="status" aria-label="Distances" title={ORIGINS[kind]}>
        {ORIGINS[kind]}
      </span>
      {isSorted && (
        <IconButton
          icon={RefreshCw}
          label="Measure again"
          small
          onPress={() => gps.measureAgain()}
        />
      )}
    </div>
  );
}
