import { expect, test } from 'vitest';
import { DEFAULT_RATES } from './limits';
import { networkOf, RateLimit } from './rate-limit';

test('an allowance is spent at once, and comes back as fast as the error says', () => {
  let now = 0;
  const limit = new RateLimit(2, 'calls a minute', () => now);
  limit.take('a');
  limit.take('a');
  limit.take('b');
  expect(() => limit.take('a')).toThrow('allows 2 calls a minute. Try again in 30 seconds.');
  now = 30_000;
  limit.take('a');
  now = 60_000;
  limit.take('a');
  expect(() => limit.take('a')).toThrow(/30 seconds/);
});

test('the default lets 200 desktops on one token wait and pull every second, for good', () => {
  let now = 0;
  const limit = new RateLimit(DEFAULT_RATES.userRate, '', () => now);
  expect(() => {
    for (; now < 600_000; now += 1000) for (let call = 0; call < 400; call++) limit.take(1);
  }).not.toThrow();
});

test.each([
  ['2001:db8::1', '2001:db8:0:0'],
  ['2001:db8:0:0:5:6:7:8', '2001:db8:0:0'],
  ['::ffff:192.0.2.1', '::ffff:192.0.2.1'],
  ['192.0.2.1', '192.0.2.1'],
])('%s counts as %s', (address, network) => expect(networkOf(address)).toBe(network));
