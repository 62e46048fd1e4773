import { expect, test } from 'vitest';
import { run } from './run';

const [ANA, BEN] = [0, 1];

/** Plays a story on two clients; all of the simulation's checks follow it. */
async function play(story) {
  const { failure } = await run({ seed: 1, clients: 2, steps: [] }, async (world) => {
    await world.settle();
    const take = (client, kind, { target = 0, choice = 1, pause = 300 } = {}) =>
      world.take({ kind, client, target, choice, pause });
    await story(take, world, world.clients[BEN]);
  });
  expect(failure).toBeUndefined();
}

test('a change that the server accepted, then lost before any pull, is sent again', () =>
  play(async (take, world, ben) => {
    await take(BEN, 'back up server');
    ben.link.mishaps = Array(3).fill({ route: 'pull', mishap: 'drop request' });
    await take(BEN, 'create', { pause: 150 });
    expect([world.server.log.length, ben.app.store.outbox.waiting.length]).toEqual([1, 1]);
    await take(ANA, 'lose database', { pause: 0 });
    await take(BEN, 'restore server');
  }));

test('a refused change is sent on retry, though its new state cannot be written', () =>
  play(async (take, world, ben) => {
    await take(BEN, 'change role', { choice: 1 });
    await take(BEN, 'create');
    await take(BEN, 'change role', { choice: 0 });
    ben.failingWrites = [true];
    await take(BEN, 'retry');
    expect(world.server.log).toHaveLength(1);
  }));

test('a change that is refused while it is being discarded stays discarded', () =>
  play(async (take, world, ben) => {
    await take(BEN, 'disconnect');
    await take(BEN, 'create');
    const { outbox } = ben.app.store;
    const [{ id }] = outbox.waiting;
    await take(BEN, 'discard', { pause: 0 });
    outbox.hold(new Map([[id, 'Refused']]));
    await world.clock.advance(300);
    await take(BEN, 'kill', { choice: 0 });
    expect(ben.app?.store.outbox.headers).toEqual([]);
  }));

test('later changes wait for an earlier one that must be saved again', () =>
  play(async (take, world, ben) => {
    await take(BEN, 'disconnect');
    await take(BEN, 'create');
    await take(BEN, 'comment');
    // This discard takes the creation out of the journal, and gets no further.
    ben.failingWrites = [false, true];
    await take(BEN, 'discard');
    ben.failingWrites = [true];
    ben.link.online = true;
    await take(BEN, 'kill', { choice: 0 });
    await world.settle();
    expect(world.server.log).toHaveLength(2);
  }));

test('sending back keeps an imported text, when the server has since got another edition', () =>
  play(async (take, world, ben) => {
    await take(ANA, 'back up server');
    await take(ANA, 'disconnect');
    await take(ANA, 'import', { choice: 0 });
    await take(BEN, 'import', { choice: 1 });
    ben.link.online = false;
    await take(ANA, 'restore server');
    await take(ANA, 'reconnect');
    expect(world.server.log.map(({ author }) => author)).toEqual(['ana']);
  }));

test('importing a file twice raises its conflicts once', () =>
  play(async (take, world) => {
    await take(BEN, 'import', { choice: 1 });
    await take(BEN, 'edit', { choice: 5 });
    await take(BEN, 'import', { choice: 0 });
    await take(BEN, 'import', { choice: 0 });
    expect((await world.server.notes()).flatMap((note) => note.conflicts)).toHaveLength(1);
  }));

test('undo at any moment of a discard of the same change does not fail', () =>
  play(async (take) => {
    await take(BEN, 'disconnect');
    for (let pause = 0; pause < 20; pause++) {
      await take(BEN, 'create', { pause: 50 });
      await take(BEN, 'discard', { target: 0, pause });
      await take(BEN, 'undo', { pause: 50 });
      await take(BEN, 'discard', { pause: 50 });
    }
  }));
