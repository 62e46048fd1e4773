import { expect, test } from 'vitest';
import { tagsOfFix } from '../../shared/gps/fix';
import { formatBearing, formatDistance } from '../../shared/gps/words';
import { bearingBetween } from '../../shared/notes/geography';
import { fromDegrees } from '../../shared/notes/position';
import { nextOrigin } from './origin';
import { judge, readingOf } from './reading';

const fix = { position: fromDegrees(1, 2), quality: 'dgps', accuracy: { metres: 1.234 } };
const status = { source: { kind: 'tcp' }, link: 'connected', isLost: false, last: { fix } };

test.each([
  [{}, 5000, true, 'DGPS ±1.2 m'],
  [{}, 6000, false, 'Fix 6 s old'],
  [{ isLost: true }, 1000, false, 'Fix lost'],
  [{ link: 'retrying' }, 600_000, false, 'Fix 10 min old'],
  [{ last: { fix, isUnproven: true } }, 0, false, 'Fix may be old'],
  [{ last: undefined }, 0, false, 'No fix yet'],
  [{ last: { fix: { ...fix, quality: 'dead-reckoning' } } }, 0, false, 'Reckoned'],
  [{ source: { kind: 'replay' } }, 0, true, 'Replay ±1.2 m'],
])('%j at %d ms is fresh: %s', (change, age, isFresh, summary) => {
  const reading = readingOf({ ...status, ...change }, age);
  expect([reading.isFresh, judge(reading).summary]).toEqual([isFresh, summary]);
});

test('tags own up to an estimate, an old fix and a replay', () => {
  const estimated = { ...fix, at: 86_400_500, accuracy: { metres: 12.6, isEstimate: true } };
  expect(Object.fromEntries(tagsOfFix(estimated, { isReplay: true, age: 40 }))).toEqual({
    'gps:accuracy': '13',
    'gps:accuracy_from': 'hdop',
    'gps:age': '40',
    'gps:fix': 'dgps',
    'gps:replay': 'yes',
    'gps:time': '1970-01-02T00:00:00Z',
  });
});

test('bearings hold across the antimeridian, and figures round without a seam', () => {
  const towards = (lat, lon) =>
    formatBearing(bearingBetween(fromDegrees(0, 179.9), fromDegrees(lat, lon)));
  expect([towards(0, -179.9), towards(-0.1, 179.8), towards(9, 179.89)]).toEqual([
    'E 90°',
    'SW 225°',
    'N 0°',
  ]);
  expect([999.4, 999.6, 1_234_000].map(formatDistance)).toEqual(['999 m', '1.0 km', '1,234 km']);
});

test('a list by distance holds still until the fix has really moved', () => {
  const at = (kind, north) => ({ kind, position: fromDegrees(north / 111_195, 0) });
  const [old, far, rested] = [at('fix', 0), at('fix', 30), { rested: 6000, notes: 100 }];
  expect(nextOrigin(old, far, rested)).toBe(far);
  expect(nextOrigin(old, at('fix', 10), rested)).toBe(old);
  for (const change of [{ rested: 1000 }, { accuracy: 50 }, { notes: 1e6 }])
    expect(nextOrigin(old, far, { ...rested, ...change })).toBe(old);
  expect(nextOrigin(old, at('old-fix', 10), rested)).toEqual({ ...old, kind: 'old-fix' });
  const centre = at('centre', 0);
  expect(nextOrigin(centre, at('centre', 9000), rested)).toBe(centre);
  expect(nextOrigin(centre, far, { ...rested, rested: 0 })).toBe(far);
});
