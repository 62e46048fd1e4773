import { auditTime, concatMap, debounceTime, merge, startWith, type Subscription } from 'rxjs';
import type { Store } from './store';

const QUIET_TIME = 2000;
const DROP_INTERVAL = 500;
const PAUSE_BETWEEN_STEPS = 50;

async function repeat(step: () => Promise<boolean>): Promise<void> {
  try {
    while (await step()) await new Promise((resume) => setTimeout(resume, PAUSE_BETWEEN_STEPS));
  } catch (error) {
    // Nothing is lost by it, and the next change brings another try.
    console.warn('Could not compact the store:', error);
  }
}

/**
 * Drops superseded pages as work goes on, and compacts the rest whenever the notes have been still
 * for a while, in steps that leave the UI free.
 */
export function keepTidy(store: Store): Subscription {
  const changes = store.view.changed$.pipe(startWith([]));
  return merge(
    changes.pipe(
      auditTime(DROP_INTERVAL),
      concatMap(() => repeat(() => store.dropSuperseded())),
    ),
    changes.pipe(
      debounceTime(QUIET_TIME),
      concatMap(() => repeat(() => store.tidySome())),
    ),
  ).subscribe();
}
