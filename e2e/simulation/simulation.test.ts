import { expect, test } from 'vitest';
import { run, shrink } from './run';
import { planOf } from './steps';

test.each([1, 11, 21])('ten runs from seed %i pass every check', async (first) => {
  for (let seed = first; seed < first + 10; seed++)
    expect((await run(planOf(seed))).failure, `seed ${seed}`).toBeUndefined();
});

test('a seed decides the whole run', async () => {
  const [once, other, again] = [await run(planOf(3)), await run(planOf(4)), await run(planOf(3))];
  expect(again).toEqual(once);
  expect(other.fingerprint).not.toBe(once.fingerprint);
});

test('a failure is shrunk to the steps that cause it', async () => {
  const plan = planOf(1);
  const causes = [plan.steps[2], plan.steps[9]];
  const failure = { check: 'made up', detail: '' };
  const play = async ({ steps }) => ({
    failure: causes.every((cause) => steps.includes(cause)) ? failure : undefined,
  });
  expect((await shrink(plan, failure, play))[0].steps).toEqual(causes);
});
