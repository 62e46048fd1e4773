import { Subject } from 'rxjs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { backUpWhenQuiet, QUIET_TIME, REST_TIME } from './schedule';
import { unlessHung } from './watchdog';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('a backup waits for a pause, rests afterwards, and outlives a failure', async () => {
  const activity$ = new Subject();
  const backUp = vi.fn().mockRejectedValueOnce(new Error('Full')).mockResolvedValue(true);
  const onFailure = vi.fn();
  backUpWhenQuiet(activity$, backUp, onFailure);
  await vi.advanceTimersByTimeAsync(QUIET_TIME - 1);
  activity$.next(null);
  await vi.advanceTimersByTimeAsync(QUIET_TIME - 1);
  expect(backUp).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(REST_TIME);
  expect(backUp).toHaveBeenCalledOnce();
  expect(onFailure).toHaveBeenCalledOnce();
  await vi.advanceTimersByTimeAsync(2 * QUIET_TIME);
  expect(backUp).toHaveBeenCalledTimes(2);
});

test('work that never ends is a hang, and a jump of the clock is not', async () => {
  const failed = vi.fn();
  unlessHung(new Promise(() => undefined), 30).catch(failed);
  vi.setSystemTime(Date.now() + 86_400_000);
  await vi.advanceTimersByTimeAsync(29_000);
  expect(failed).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1000);
  expect(failed).toHaveBeenCalledOnce();
});
