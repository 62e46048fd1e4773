import type { ReactNode } from 'react';
import { clip } from '../../shared/maps/tiles';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import './basemaps.css';

/** In degrees of latitude. In a smaller view, the world overview is mostly a blank. */
const BLANK_SPAN = 1;

/** Says why the map is blank, and where to get a better one. */
export function NoMapHint(): ReactNode {
  const { maps, viewport$, dialog$ } = useApp();
  const view = useValue(viewport$);
  const hasMap = useValue(maps.list$).some(
    ({ isShown, facts }) => isShown && clip(view, facts.bounds).length > 0,
  );
  const [, south, , north] = view;
  if (hasMap || north - south > BLANK_SPAN) return null;
  return (
    <p className="no-map-hint">
      No detailed map here
      <Button variant="quiet" onPress={() => dialog$.next('maps')}>
        Get one…
      </Button>
    </p>
  );
}
