import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromDegrees } from '../../shared/notes/position';
import { boundsOf, Clusterer } from './clusters';

function cluster(positions, box, cell) {
  const clusterer = new Clusterer();
  clusterer.update(positions, positions.keys());
  return clusterer.cluster([...positions.keys()], box, cell);
}

test('with the world in view, each note is in exactly one cluster', () => {
  const position = fc.record({
    lat: fc.integer({ min: -9e8, max: 9e8 }),
    lon: fc.integer({ min: -18e8, max: 18e8 }),
  });
  fc.assert(
    fc.property(fc.array(position), (positions) => {
      const slots = cluster(
        positions,
        { left: -0.1, right: 1.1, top: -0.1, bottom: 1.1 },
        0.07,
      ).flatMap((each) => each.slots);
      expect(slots.sort((a, b) => a - b)).toEqual([...positions.keys()]);
    }),
    { seed: 4 },
  );
});

test('views and bounds reach across the antimeridian', () => {
  const fiji = [fromDegrees(-17, 179), fromDegrees(-17, -179)];
  const clusters = cluster(
    [...fiji, fromDegrees(-17, 0)],
    { left: 0.99, right: 1.01, top: 0.5, bottom: 0.6 },
    0.001,
  );
  expect(clusters.map((each) => each.slots)).toEqual([[0], [1]]);
  expect(boundsOf(fiji)).toEqual([179, -17, 181, -17]);
});
