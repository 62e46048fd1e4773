import { createHash } from 'node:crypto';
import { messageOf } from '../../app/shared/notes/text';
import {
  checkAgainstModel,
  checkConverged,
  checkHistories,
  checkNoConflictWithOneself,
  checkNothingLost,
} from './checks';
import { Clock, replace } from './clock';
import { Ledger, type Failure } from './ledger';
import { nth } from './random';
import type { Plan } from './steps';
import { World } from './world';

export interface Outcome {
  readonly failure: Failure | undefined;
  readonly counts: Readonly<Record<string, number>>;
  /** A hash of the server's final state, with its ids and times. */
  readonly fingerprint: string;
}

/** Plays the plan's steps, then the script if there is one; lets all settle; and checks the result. */
export async function run(plan: Plan, script?: (world: World) => Promise<void>): Promise<Outcome> {
  const ledger = new Ledger();
  const clock = new Clock();
  const crash = (error: unknown): void => ledger.fail('nothing throws', messageOf(error));
  // The store warns of each failed write that it can do without.
  const restores = [clock.install(), replace(console, { warn: () => undefined })];
  process.on('unhandledRejection', crash);
  let fingerprint = '';
  try {
    const world = await World.open(clock, ledger, plan);
    try {
      for (const step of plan.steps) if (!ledger.failure) await world.take(step);
      await script?.(world);
      await world.settle();
      if (!ledger.failure) fingerprint = await check(world, plan.seed);
    } finally {
      await world.close();
    }
  } catch (error) {
    crash(error);
  } finally {
    process.off('unhandledRejection', crash);
    for (const restore of restores) restore();
  }
  return { failure: ledger.failure, counts: ledger.counts, fingerprint };
}

async function check(world: World, seed: number): Promise<string> {
  const { ledger, server, clients } = world;
  const notes = await server.notes();
  const apps = clients.flatMap((client) => client.app ?? []);
  const held = new Map<string, string>();
  for (const { outbox } of apps.map((app) => app.store))
    for (const header of outbox.headers.filter(({ state }) => state === 'held'))
      held.set(header.id, JSON.stringify(await world.finish(outbox.readEdits(header))));

  checkHistories(ledger, notes);
  checkNothingLost(ledger, notes, server.log, held);
  // A restore reorders a person's changes, which may then clash.
  if (!server.wasRestored) checkNoConflictWithOneself(ledger, notes);
  checkAgainstModel(ledger, notes, server.log);
  for (const app of apps) checkConverged(ledger, notes, app);
  ledger.count('conflict', notes.flatMap((note) => note.conflicts).length);
  ledger.count('refusal', [...ledger.changes.values()].filter(({ refused }) => refused).length);

  // One client shows that either place on its disk alone gives the same pulled state.
  const witness = nth(clients, seed);
  if (witness) {
    witness.link.online = false;
    witness.restart({ database: seed % 3 === 1, copy: seed % 3 === 2 });
    await world.clock.runUntil(() => witness.app !== undefined, 1000);
    if (!witness.app) ledger.fail('the store opens', `${witness.actor.name} did not start.`);
    else if (witness.app.store.outbox.waiting.length === 0)
      checkConverged(ledger, notes, witness.app);
  }
  return createHash('sha256').update(JSON.stringify(notes)).digest('hex');
}

/** Drops ever smaller stretches of steps, for as long as the same check fails. */
export async function shrink(plan: Plan, failure: Failure, play = run): Promise<[Plan, Failure]> {
  let best: [Plan, Failure] = [plan, failure];
  for (let size = 16; size >= 1; size /= 2)
    for (let start = best[0].steps.length - size; start >= 0; start -= size) {
      const smaller = { ...plan, steps: best[0].steps.toSpliced(start, size) };
      const again = (await play(smaller)).failure;
      if (again?.check === failure.check) best = [smaller, again];
    }
  return best;
}
