import { expect, onTestFinished, test, vi } from 'vitest';
import { secondsAskedBy } from './retry-after';

test.each([
  ['120', 120],
  ['Thu, 01 Jan 2026 00:01:30 GMT', 90],
  ['Wed, 31 Dec 2025 23:00:00 GMT', 0],
  ['999999999', 3600],
  ['-5', 0],
  ['soon', 0],
  [null, 0],
])('Retry-After: %s asks for %i s', (header, seconds) => {
  vi.useFakeTimers({ now: Date.UTC(2026, 0, 1) });
  onTestFinished(() => void vi.useRealTimers());
  expect(secondsAskedBy(header)).toBe(seconds);
});
