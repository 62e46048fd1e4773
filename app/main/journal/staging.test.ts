import { expect, it } from 'vitest';
import { Staging } from './staging';

it('joins the parts in order, starting over when a save is tried again', () => {
  const staging = new Staging();
  staging.add('a', 0, ['1']);
  staging.add('a', 1, ['2']);
  staging.add('a', 0, ['1']);
  staging.add('a', 1, ['2']);
  expect(staging.take({ id: 'a', parts: 3 }, ['3'])).toEqual(['1', '2', '3']);
});

it('never mixes changes, nor passes on one that is not whole', () => {
  const staging = new Staging();
  staging.add('a', 0, ['1']);
  expect(staging.take({ id: 'b', parts: 1 }, ['x'])).toEqual(['x']);
  expect(() => staging.take({ id: 'a', parts: 2 }, ['2'])).toThrow('did not reach');
});
