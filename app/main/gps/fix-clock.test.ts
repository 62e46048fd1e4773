import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { readingOf } from '../../renderer/gps/reading';
import { DAY } from '../../shared/gps/time';
import { ageOf, FixClock } from './fix-clock';

const NOW = Date.UTC(2026, 4, 1, 23, 59, 59);
const HOUR = 3600;

beforeEach(() => void vi.useFakeTimers({ now: NOW }));
afterEach(() => void vi.useRealTimers());

const timed = (second) => {
  const at = NOW + second * 1000;
  return { moment: at % DAY, fix: { at, quality: 'gps', position: { lat: 0, lon: 0 } } };
};
const untimed = (lat) => ({ moment: -1, fix: { quality: 'gps', position: { lat, lon: 0 } } });

/** Hears a report each second, and writes + for a fresh fix and - for any other. */
function hear(reports, clock = new FixClock()) {
  const signs = reports.map((report) => {
    const last = { fix: report.fix, ...ageOf(report.fix, clock.sight(report)) };
    vi.advanceTimersByTime(1000);
    return readingOf({ last }, last.age).isFresh ? '+' : '-';
  });
  return signs.join('');
}

test.each([
  ['a live receiver, over midnight', [0, 1, 2], '+++'],
  ['a live receiver and a fast computer clock', [-HOUR, 1 - HOUR, 2 - HOUR], '-++'],
  ['a live receiver and a slow computer clock', [HOUR, HOUR + 1, HOUR + 2], '-++'],
  ['an old fix, repeated from the start', [-HOUR, -HOUR, -HOUR], '---'],
  ['the same, with a slow computer clock', [HOUR, HOUR, HOUR], '---'],
  ['yesterday’s fix of this very time', [-24 * HOUR, -24 * HOUR], '--'],
  ['two old fixes in turn', [-900, -600, -900, -600], '----'],
  ['an old fix between new ones', [0, 1, -600, 3], '++-+'],
  ['a receiver that gets stuck', [0, 0, 0, 0, 0, 0, 0, 7], '++++++-+'],
  ['a receiver that gets stuck on two fixes', [0, 1, 0, 1, 0, 1, 0, 1, 0], '++++++---'],
])('%s', (_, seconds, signs) => {
  expect(hear(seconds.map(timed))).toBe(signs);
});

test('an old fix is as old as its time says', () => {
  const report = timed(-HOUR);
  expect(ageOf(report.fix, new FixClock().sight(report)).age).toBe(HOUR * 1000);
});

test('without a time, a fix is new only when its position is', () => {
  expect(hear([1, 1, 2, 2, 2, 2, 2, 2, 2, 1].map(untimed))).toBe('--++++++-+');
});

test('a replay is fresh from its first fix', () => {
  expect(hear([-HOUR, -600].map(timed), new FixClock(true))).toBe('++');
});
