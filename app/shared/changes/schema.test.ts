import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleanText, textFault } from '../notes/text';
import { edit } from '../testing/notes';
import { parseEdits } from './schema';

const reasonFor = (step) => parseEdits([edit(1, step)]).reason;

test.each([
  [{ comment: { text: 'a\0b' } }, 'forbidden character U+0000'],
  [{ set: [['description', '', 'a\ud800']] }, 'forbidden character U+D800'],
  [{ set: [['tag:k', null, 'x'.repeat(256)]] }, 'longer than 255'],
  [{ set: [['tag:', null, 'x']] }, 'The key is empty'],
  [{ set: [['position', '0,0', '900000001,0']] }, 'not on the globe'],
  [{ set: [['status', 'open', 'deleted']] }, 'not open, closed or hidden'],
  [{ set: [['colour', 'a', 'b']] }, 'not a field'],
  [{ remark: 'typed by someone' }, 'remark'],
])('refuses %j', (step, reason) => {
  expect(reasonFor(step)).toContain(reason);
});

test('limits count code points', () => {
  expect(reasonFor({ set: [['tag:k', null, '🪨'.repeat(255)]] })).toBeUndefined();
});

test('cleaning makes any text valid, and leaves valid text alone', () => {
  const units = fc.array(
    fc.oneof(fc.nat(0xffff), fc.nat(0x20), fc.integer({ min: 0xd800, max: 0xdfff })),
  );
  fc.assert(
    fc.property(units, (codes) => {
      const text = String.fromCharCode(...codes);
      expect(textFault(cleanText(text))).toBeNull();
      expect(cleanText(text) === text).toBe(textFault(text) === null);
    }),
    { seed: 3 },
  );
});
