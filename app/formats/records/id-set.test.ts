import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IdSet } from './id-set';

test('agrees with a Set while it grows', () => {
  const counted = Array.from({ length: 3000 }, (_, n) => n.toString(16).padStart(12, '0'));
  const ids = [
    ...counted.map((end) => `00000000-0000-0000-0000-${end}`),
    ...fc.sample(fc.uuid(), { seed: 2, numRuns: 3000 }),
  ];
  const [set, model] = [new IdSet(), new Set()];
  for (const id of [...ids, ...ids]) {
    expect([set.has(id), set.add(id)]).toEqual([model.has(id), !model.has(id)]);
    model.add(id);
  }
});
