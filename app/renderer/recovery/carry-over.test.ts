import { expect, test } from 'vitest';
import { mergeHeaders } from './carry-over';

const header = (id, order, more = {}) => ({ id, order, kind: 'edit', state: 'waiting', ...more });
const orders = (headers) => headers.map(({ id, order }) => `${id}${order}`);

test('later changes follow those of the backup, which take their present state', () => {
  const held = header('b', 2, { state: 'held' });
  expect(mergeHeaders([header('a', 1), header('b', 2)], [held, header('c', 5)])).toEqual([
    header('a', 1),
    held,
    header('c', 5),
  ]);
});

test('another profile’s changes make room, and mine keep the order that the journal has', () => {
  const merged = mergeHeaders([header('x', 1), header('y', 3)], [header('a', 2), header('b', 3)]);
  expect(orders(merged)).toEqual(['x-1', 'y1', 'a2', 'b3']);
});

test('what is sent back to a server stays first', () => {
  const unsent = [header('r', 0, { kind: 'resend' }), header('c', 2)];
  expect(orders(mergeHeaders([header('a', 1)], unsent))).toEqual(['r0', 'a1', 'c2']);
});
