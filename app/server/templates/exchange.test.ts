import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { markSent, reconcile } from '../../shared/templates/reconcile';
import { openFullTeam } from '../http/testing/serve';
import { SyncService } from '../sync/service';

const named = (name) => ({ name, key: '1', tags: [['category', 'sign']], fields: [] });

async function open() {
  const team = await openFullTeam();
  const service = await SyncService.open(team.database);
  const send = async (changes, token = team.mo) =>
    JSON.parse(await service.answer('templates', token, { changes })).templates;
  return { ...team, send };
}

class Desk {
  kept = [];

  edit(id, content) {
    const old = this.kept.find((one) => one.id === id) ?? { id, base: 0 };
    this.kept = [
      ...this.kept.filter((one) => one !== old),
      { ...old, content, unsent: old.unsent ?? [] },
    ];
  }

  async sync(send, losesReply = false) {
    this.kept = markSent(this.kept);
    const shared = await send(this.kept.filter(({ unsent }) => unsent));
    if (!losesReply) this.kept = reconcile(this.kept, shared, randomUUID).kept;
  }

  get names() {
    return this.kept.flatMap(({ content }) => content?.name ?? []).sort();
  }
}

it('lets a viewer read templates but not change them, and refuses one that is not valid', async () => {
  const { send, vi } = await open();
  const change = { id: randomUUID(), base: 0, content: named('Sign') };
  await expect(send([change], vi)).rejects.toMatchObject({ code: 'forbidden' });
  await expect(send([{ ...change, content: named('') }])).rejects.toMatchObject({
    code: 'invalid',
  });
  await expect(send([], 'no token')).rejects.toMatchObject({ code: 'unauthorized' });
  await send([change]);
  expect(await send([], vi)).toEqual([{ id: change.id, version: 1, content: change.content }]);
});

it('makes no copy of one’s own edit after a lost reply, and refills a server that lost it', async () => {
  const [{ send }, wiped, desk, id] = [await open(), await open(), new Desk(), randomUUID()];
  desk.edit(id, named('First'));
  await desk.sync(send, true);
  desk.edit(id, named('Second'));
  for (const to of [send, send, wiped.send, wiped.send]) await desk.sync(to);
  expect(desk.kept).toEqual([{ id, base: 1, content: named('Second') }]);
  expect(await send([])).toEqual([{ id, version: 2, content: named('Second') }]);
});

it('keeps what was typed on a restored server beside what that server lost', async () => {
  const [{ send }, desk, id] = [await open(), new Desk(), randomUUID()];
  await send([{ id, base: 0, content: named('Typed since') }]);
  desk.kept = [{ id, base: 6, content: named('Lost') }];
  for (let round = 0; round < 2; round++) await desk.sync(send);
  expect(desk.names).toEqual(['Lost', 'Typed since (copy)']);
  expect(await send([])).toHaveLength(2);
});

it('converges, and keeps the last unsent edit of each of two desktops', async () => {
  const { send } = await open();
  const step = fc.tuple(fc.nat(1), fc.constantFrom('edit', 'delete', 'sync', 'lose'));
  const run = async (steps) => {
    const [desks, id] = [[new Desk(), new Desk()], randomUUID()];
    for (const [count, [who, action]] of steps.entries()) {
      if (action === 'edit') desks[who].edit(id, named(`Edit ${count}`));
      else if (action === 'delete') desks[who].edit(id, null);
      else await desks[who].sync(send, action === 'lose');
    }
    desks.forEach((desk, who) => desk.edit(id, named(`${id} by ${who}`)));
    for (let round = 0; round < 3; round++) for (const desk of desks) await desk.sync(send);
    expect(desks[0].names).toEqual(desks[1].names);
    const last = desks[0].names.filter((name) => name.startsWith(id));
    expect(last.map((name) => name.replace(' (copy)', ''))).toEqual([`${id} by 0`, `${id} by 1`]);
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 8 }), run), {
    seed: 1,
    numRuns: 20,
  });
});
