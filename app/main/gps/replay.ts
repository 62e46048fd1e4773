import { setTimeout as wait } from 'node:timers/promises';
import type { Report } from '../../shared/gps/fix';
import { timeBetween } from '../../shared/gps/time';

/** Where the logger was off for longer, the replay does not wait it out. */
const MAX_PAUSE = 30_000;
const USUAL_PAUSE = 1000;
/** A change of speed takes effect within this time. */
const SLICE = 200;

export function pauseBetween(from: Report, to: Report): number {
  const pause = from.moment < 0 || to.moment < 0 ? 0 : timeBetween(from.moment, to.moment);
  return pause > 0 ? Math.min(pause, MAX_PAUSE) : USUAL_PAUSE;
}

/** Passes reports on at the pace of their own times. Throws when `signal` is aborted. */
export async function* paced(
  reports: AsyncIterable<Report>,
  speed: () => number,
  signal: AbortSignal,
): AsyncGenerator<Report> {
  let previous: Report | undefined;
  // In the log's time. A timer that is late leaves it below 0, so that the delays do not add up.
  let left = 0;
  for await (const report of reports) {
    if (previous) left += pauseBetween(previous, report);
    while (left > 0) {
      const [start, rate] = [performance.now(), speed()];
      await wait(Math.min(left / rate, SLICE), undefined, { signal });
      left -= Math.min(performance.now() - start, 2 * SLICE) * rate;
    }
    signal.throwIfAborted();
    yield (previous = report);
  }
}
