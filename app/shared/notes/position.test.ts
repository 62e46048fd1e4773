import { expect, test } from 'vitest';
import { parsePosition } from './coordinates';
import { formatPosition, fromDegrees, tileOf, toScaled } from './position';

test.each([
  [0, 0, 3221225472],
  [46.05, 14.5, 3498653182],
  [-33.45, -70.66, 832746577],
])('the tile of %d, %d', (lat, lon, tile) => {
  expect(tileOf(fromDegrees(lat, lon))).toBe(tile);
});

test('halves round away from zero', () => {
  expect([0.00000005, -0.00000005, 14.50000015, -0.00000004].map(toScaled)).toEqual([
    1, -1, 145000002, 0,
  ]);
});

test.each([
  ['46.0511, 14.5051', '46.0511, 14.5051'],
  ['46.0511 14.5051', '46.0511, 14.5051'],
  ['-33.45,-70.66', '-33.45, -70.66'],
  ['46,05; 14,5', '46.05, 14.5'],
  ['46,05, 14,5', '46.05, 14.5'],
  ['geo:10,100', '10, 100'],
  ['46°03′N 14°30′E', '46.05, 14.5'],
  [`33°27'00"S, 70°39'36"W`, '-33.45, -70.66'],
  ['N46 03.000 E014 30.000', '46.05, 14.5'],
  ['14.5E 46.05N', '46.05, 14.5'],
  ['0, 0', '0, 0'],
])('reads %s', (typed, expected) => {
  expect(formatPosition(parsePosition(typed))).toBe(expected);
});

test.each([
  ['', 'Type latitude'],
  ['46.05', 'Type latitude'],
  ['46N 14N', 'Type latitude'],
  ['95, 14', 'runs from'],
  ['46 03 14 30', 'two ways'],
])('says what is wrong with “%s”', (typed, fault) => {
  expect(parsePosition(typed)).toContain(fault);
});
