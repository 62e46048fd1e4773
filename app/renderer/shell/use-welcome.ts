import { useDeferredValue, useEffect, useState } from 'react';
import { filter, merge } from 'rxjs';
import { isReceiving } from '../sync/status';
import { useApp, useReading, useValue } from './context';

/** Whether the welcome page stands in for the panes: while there are no notes, and nothing needs the map. */
export function useWelcome(): boolean {
  const app = useApp();
  const { results, gps, maps, frame$ } = app;
  const isEmpty = useReading(results.result$, () => results.result$.value.total === 0);
  const [isFramed, setFramed] = useState(false);
  useEffect(() => {
    if (!isEmpty) return undefined;
    const framing = merge(frame$, maps.toFrame$)
      .pipe(filter((target) => target !== null && results.result$.value.total === 0))
      .subscribe(() => {
        setFramed(true);
      });
    return () => {
      framing.unsubscribe();
      // A new member's map should open on the team's notes, not on the whole world.
      if (!frame$.value && !app.selection.active) frame$.next(results.notes);
    };
  }, [app, results, maps, frame$, isEmpty]);
  // When the first notes come by sync, the panes are drawn in slices so as not to hold the window.
  const isArriving = useDeferredValue(isEmpty) && isReceiving(app.sync.status$.value);
  const isPlacing = useValue(app.mapTool$) === 'place';
  const hasGps = useReading(gps.changed$, () => gps.isOn);
  return (isEmpty || isArriving) && !(isFramed || isPlacing || hasGps);
}
