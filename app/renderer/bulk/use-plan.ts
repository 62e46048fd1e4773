import { useEffect, useMemo, useState } from 'react';
import type { Operation } from '../../shared/bulk/operations';
import { Plan } from '../../shared/bulk/plan';
import { SlotQueue } from '../search/slot-queue';
import { useApp, useValue } from '../shell/context';
import type { Forecasts } from '../store/forecasts';

const AT_ONCE = 10;

interface Planning {
  /** Undefined while there is no operation, or its effect is still being worked out. */
  readonly plan: Plan | undefined;
  readonly fault: string | undefined;
  /** The whole plan, worked out at once if need be. */
  readonly finish: () => { plan: Plan; ahead: Forecasts } | undefined;
}

/** Works out what an operation would do to the notes as they are now, again whenever they change. */
export function usePlan(operation: Operation | string | null, slots: readonly number[]): Planning {
  const { store, membership, results } = useApp();
  const result = useValue(results.result$);
  const [done, setDone] = useState<Plan>();
  const work = useMemo(() => {
    const plan =
      operation && typeof operation !== 'string' ? Plan.of(operation, membership.actor) : operation;
    if (!(plan instanceof Plan)) return plan;
    const ahead = store.newForecasts();
    const visit = (slot: number): void => {
      const note = store.view.all[slot];
      const edit = note && plan.add(note);
      if (edit) ahead.add(note, edit);
    };
    return {
      plan,
      ahead,
      result,
      queue: new SlotQueue(visit, () => {
        setDone(plan);
      }),
    };
  }, [operation, membership, store, result]);

  useEffect(() => {
    if (!work || typeof work === 'string') return undefined;
    work.queue.add(slots, AT_ONCE);
    return () => {
      work.queue.stop();
    };
  }, [work, slots]);

  if (!work || typeof work === 'string')
    return { plan: undefined, fault: work ?? undefined, finish: () => undefined };
  return {
    plan: done === work.plan ? done : undefined,
    fault: undefined,
    finish: () => {
      work.queue.finish();
      return work;
    },
  };
}
