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

/** Has `answer` reply in the server's stead where it will. Gives the time of each request from now on. */
function intercept({ clock }, { link }, answer) {
  const { transport } = link;
  const requests = [];
  link.transport = async (route, body, signal) => {
    requests.push({ route, at: clock.now });
    const reply = answer(route, JSON.parse(body));
    if (!reply) return transport(route, body, signal);
    await clock.delay(20);
    return { kind: 'reply', status: 200, ...reply, body: JSON.stringify(reply.body) };
  };
  return { requests, mend: () => (link.transport = transport) };
}

const pushResults =
  (result) =>
  (route, { changes }) =>
    route === 'push' && { body: { results: changes.map(({ id }) => ({ id, ...result })) } };

test.each([
  ['says `applied` and stores nothing', 'push', pushResults({ outcome: 'applied' })],
  ['never finds a change complete', 'push', pushResults({ outcome: 'incomplete', missing: [] })],
  [
    'promises notes and sends none',
    'pull',
    (route, { checkpoint }) =>
      route === 'pull' && {
        body: { checkpoint, remaining: 1, contains: [], stamps: [], notes: [] },
      },
  ],
])('a server that %s is named as failing, and tried ever less often', (_, route, answer) =>
  play(async (take, world, ben) => {
    await take(ANA, 'create');
    const { requests, mend } = intercept(world, ben, answer);
    for (let note = 0; note < 3; note++) await take(BEN, 'create', { pause: 20_000 });
    requests.length = 0;
    await world.clock.advance(60_000);
    expect(requests.filter((request) => request.route === route).length).toBeLessThanOrEqual(8);
    expect(ben.app.sync.status$.value.problem.reason).toContain('Tell your admin');
    mend();
    await world.settle();
    expect(world.server.log).toHaveLength(4);
  }),
);

test.each([true, false])('a wait that says %s at once is repeated once a second', (changed) =>
  play(async (take, world, ben) => {
    const { requests, mend } = intercept(
      world,
      ben,
      (route) => route === 'wait' && { body: { changed } },
    );
    await take(ANA, 'create', { pause: 10_000 });
    expect(requests.filter(({ route }) => route === 'wait').length).toBeOneOf([9, 10, 11]);
    mend();
  }),
);

test('after `Retry-After` no request leaves for that long, whatever the person does', () =>
  play(async (take, world, ben) => {
    const error = { code: 'rate-limited', message: 'Too many requests.' };
    const replies = [{ status: 429, retryAfter: '90', body: { error } }];
    const { requests } = intercept(world, ben, (route) => route === 'push' && replies.pop());
    await take(BEN, 'create');
    const [{ at }] = requests.splice(0).filter(({ route }) => route === 'push');
    await take(BEN, 'reconnect');
    await take(BEN, 'create');
    await take(ANA, 'create', { pause: 60_000 });
    expect(ben.app.sync.status$.value.problem.reason).toContain('asked to wait 90 s');
    await world.clock.advance(31_000);
    expect(requests[0].at - at).toBeGreaterThanOrEqual(90_000);
    expect(world.server.log).toHaveLength(3);
  }));
