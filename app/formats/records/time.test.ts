import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatTime, parseTime } from './time';

test('reads back every time that it writes', () => {
  const seconds = fc.oneof(
    fc.integer({ min: -62_135_596_800, max: 253_402_300_799 }),
    fc.integer({ min: 1e9, max: 2e9 }),
  );
  fc.assert(
    fc.property(seconds, fc.constantFrom(0, 7), (second, milli) => {
      const time = second * 1000 + milli;
      expect(parseTime(formatTime(time) ?? '')).toBe(time);
    }),
    { seed: 2, numRuns: 1000 },
  );
});

test.each([
  '2021-02-29T00:00:00Z',
  '2021-13-01T00:00:00Z',
  '2021-01-00T00:00:00Z',
  '2021-01-01T25:00:00Z',
  '0000-01-01T00:00:00Z',
  '01/02/2024',
])('does not guess at %s', (text) => {
  expect(parseTime(text)).toBeNaN();
});

test('every day of the century reads as the engine reads it', () => {
  const wrong = [];
  for (let time = Date.UTC(2000, 0, 1, 23, 58, 57); time < Date.UTC(2100, 0, 2); time += 86_400_000)
    if (parseTime(new Date(time).toISOString().replace('.000', '')) !== time) wrong.push(time);
  expect(wrong).toEqual([]);
});
