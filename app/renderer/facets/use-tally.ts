import { useEffect, useState } from 'react';
import { merge, type Observable } from 'rxjs';
import { useApp, useValue } from '../shell/context';
import { TagTally } from './tag-tally';

/** So few are counted at once; more, after the change itself has been drawn. */
const FEW_NOTES = 3000;

/** The tags of the listed or the selected notes, counted for as long as the component is drawn. */
export function useTally(of: 'results' | 'selection'): TagTally {
  const { store, results, selection } = useApp();
  const [tally] = useState(
    () =>
      new TagTally(store.view, (slot) =>
        of === 'results' ? results.includes(slot) : selection.slots.has(slot),
      ),
  );
  useEffect(() => {
    const changes: Observable<unknown> =
      of === 'results' ? results.result$ : merge(selection.slots$, store.view.changed$);
    const subscription = changes.subscribe(() => {
      tally.queue.restart(store.view.all.length, store.view.all.length < FEW_NOTES ? Infinity : 0);
    });
    return () => {
      subscription.unsubscribe();
      tally.queue.stop();
    };
  }, [of, tally, store, results, selection]);
  useValue(tally.keys$);
  return tally;
}
