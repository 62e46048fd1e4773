import { expect, onTestFinished, test, vi } from 'vitest';
import { SyncError } from './problem';
import { Retrier } from './retrier';

function failForever(random) {
  vi.useFakeTimers();
  const abort = new AbortController();
  onTestFinished(() => (abort.abort(), void vi.useRealTimers()));
  const retrier = new Retrier(abort.signal, () => random);
  const times = [];
  const ended = retrier.persist('push', async () => {
    times.push(Date.now());
    throw new SyncError({ kind: 'offline', reason: 'No network.' });
  });
  const pauses = () => times.slice(1).map((time, index) => time - times[index]);
  return { retrier, abort, ended, pauses };
}

test.each([
  [0, [250, 500, 1000, 2000, 4000, 8000, 15_000, 15_000]],
  [1, [500, 1000, 2000, 4000, 8000, 16_000, 30_000, 30_000]],
])('with a draw of %i, pauses double up to a cap', async (random, expected) => {
  const { pauses } = failForever(random);
  await vi.advanceTimersByTimeAsync(3_600_000);
  expect(pauses().slice(0, 8)).toEqual(expected);
  expect(pauses().at(-1)).toBe(expected.at(-1));
});

test('a success cuts the pause short and starts the backoff over; stopping ends it', async () => {
  const { retrier, abort, ended, pauses } = failForever(1);
  await vi.advanceTimersByTimeAsync(3600);
  retrier.succeeded('push');
  await vi.advanceTimersByTimeAsync(500);
  expect(pauses()).toEqual([500, 1000, 2000, 100, 500]);
  abort.abort();
  expect(await ended).toBeUndefined();
  expect(vi.getTimerCount()).toBe(0);
});
