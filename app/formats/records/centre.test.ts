import { expect, test } from 'vitest';
import { centreOf } from './centre';

const path = (text) => text.split(' ').map((pair) => pair.split(',').map(Number));

test.each([
  ['a bent line, on the line', { lines: [path('0,0 3,0 3,1')] }, [2, 0]],
  ['the longest of several lines', { lines: [path('9,9 9,10'), [], path('0,0 4,0')] }, [2, 0]],
  ['a line across the antimeridian', { lines: [path('179,0 -177,0')] }, [-179, 0]],
  ['an area across it', { areas: [[path('179,0 -177,0 -177,2 179,2 179,0')]] }, [-179, 1]],
  ['a band round the world', { areas: [[path('-180,0 180,0 180,2 -180,2')]] }, [0, 1]],
  [
    'a yard, outside its hole',
    { areas: [[path('0,0 8,0 8,8 0,8'), path('1,1 6,1 6,6 1,6')]] },
    [7, 4],
  ],
  ['an area of no size', { areas: [[path('0,0 2,0 0,0')]] }, [2, 0]],
  ['points, on one of them', { points: path('0,0 1,0 9,0') }, [1, 0]],
  ['a track that stood still', { lines: [path('5,6 5,6')] }, [5, 6]],
  ['nothing', { lines: [[]] }, [NaN, NaN]],
])('finds the centre of %s', (_name, shape, centre) => {
  expect(centreOf(shape)).toEqual(centre);
});
