import { expect, test } from 'vitest';
import { noteId, setting } from '../../server/testing/fixtures';
import { settleConflicts } from '../../shared/changes/edits';
import { recordToEdit } from '../../shared/exchange/record';
import { earlierSettling } from '../conflicts/open-conflicts';
import {
  commentsOf,
  eventually,
  openConflicts,
  openDesks,
  syncInTurn,
  tagOf,
} from '../testing/desk';
import { UNREACHABLE } from '../testing/server';

const DAY = 24 * 3600 * 1000;

test('a pull that arrives over an unsent edit leaves it in view', async () => {
  const { server, ana } = await openDesks();
  ana.link = ({ route, pass }) => (route === 'push' ? UNREACHABLE : pass());
  await ana.setTag(1, 'surface', 'gravel');
  await ana.setTag(1, 'width', '2');
  await ana.connect();
  await server.receive([setting(1, 1, ['tag:access', null, 'no'], ['tag:width', null, '3'])]);
  await eventually(() => expect(tagOf(ana.note(1), 'access')).toBe('no'));

  const expectBoth = () => {
    const tags = Object.fromEntries(ana.note(1).tags);
    expect(tags).toEqual({ access: 'no', surface: 'gravel', width: '3' });
    expect(openConflicts(ana.note(1))).toMatchObject([{ field: 'tag:width', value: '2' }]);
  };
  expectBoth();
  await ana.restart();
  expect(ana.store.outbox.waiting).toHaveLength(2);
  expectBoth();
  ana.mendLink();
  await ana.syncOnce();
  await ana.expectInStep();
  expectBoth();
});

test('a chain of offline edits to one key makes one conflict, which keeps every value', async () => {
  const { ana, ben } = await openDesks();
  for (const value of ['1', '2', '3']) await ana.setTag(1, 'width', value);
  await ben.setTag(1, 'width', '9');
  await syncInTurn(ben, ana, ben);
  for (const desk of [ana, ben]) await desk.expectInStep();
  expect(tagOf(ben.note(1), 'width')).toBe('9');
  expect(openConflicts(ben.note(1))).toMatchObject([
    { base: null, value: '3', earlier: ['1', '2'], stamp: { author: 'ana' } },
  ]);
});

test('edits made faster than the round trip neither conflict nor flicker', async () => {
  const { ana } = await openDesks();
  let typed = 0;
  const shown = [];
  ana.store.view.changed$.subscribe(() => shown.push(Number(tagOf(ana.note(1), 'count'))));
  const type = () => typed < 30 && ana.setTag(1, 'count', String(++typed));
  ana.link = async ({ pass }) => {
    await type();
    const exchange = await pass();
    await type();
    return exchange;
  };
  await ana.connect();
  await eventually(() => expect([typed, ana.status.kind]).toEqual([30, 'up-to-date']));
  await ana.expectInStep();
  expect(ana.sent('push').length).toBeGreaterThan(1);
  expect(ana.note(1)).toMatchObject({ version: 31, tags: [['count', '30']], conflicts: [] });
  expect(shown).toEqual(shown.toSorted((a, b) => a - b));
});

test.each([
  ['before', 0],
  ['after', 1],
])('an undo spares what someone has overwritten, %s pulling that', async (when, spared) => {
  const { server, ana } = await openDesks();
  const edits = [1, 2].map((n) => setting(n, 1, ['tag:state', null, 'mine']));
  await ana.store.commit('Set both', edits);
  await ana.syncOnce();
  await server.receive([setting(1, 2, ['tag:state', 'mine', 'theirs'])]);
  if (when === 'after') await ana.syncOnce();
  expect(await ana.store.revert('undo')).toMatchObject({ spared });
  await ana.syncOnce();
  await ana.expectInStep();
  expect(ana.notes).toMatchObject([
    { version: 3, tags: [['state', 'theirs']], conflicts: [] },
    { version: 3, tags: [], conflicts: [] },
  ]);
});

test('two people who import one file get one set of notes, with the work of both', async () => {
  const { ana, ben } = await openDesks(0);
  const file = [1, 2].map((n) => ({
    id: noteId(n),
    source: `osm:${n}`,
    status: 'closed',
    description: 'Gate is locked',
    lat: 1,
    lon: 2,
    tags: [['barrier', 'gate']],
    opened: { name: 'north-crew', at: DAY },
    events: [
      { action: 'commented', text: 'Still locked', at: 2 * DAY },
      { action: 'closed', text: 'Open now', at: 3 * DAY },
    ],
  }));
  for (const desk of [ana, ben]) await desk.store.commit('Import', file.map(recordToEdit));
  await ana.setTag(1, 'barrier', 'stile');
  await ben.setTag(2, 'barrier', 'bollard');
  await syncInTurn(ana, ben, ana);
  for (const desk of [ana, ben]) await desk.expectInStep();
  expect(ana.notes).toMatchObject([
    { version: 3, status: 'closed', tags: [['barrier', 'stile']], conflicts: [] },
    { version: 3, status: 'closed', tags: [['barrier', 'bollard']], conflicts: [] },
  ]);
  for (const note of ana.notes) expect(commentsOf(note)).toEqual(['Still locked', 'Open now']);
});

test.each([DAY, -DAY])('a clock that is %i ms wrong decides nothing', async (error) => {
  const { ana, ben } = await openDesks();
  ana.clockError = error;
  await ana.setTag(2, 'step', 'first');
  await ana.setTag(1, 'state', 'arrives second');
  ana.clockError = -error;
  await ana.restart();
  await ana.setTag(2, 'step', 'second');
  await ben.setTag(1, 'state', 'arrives first');
  await syncInTurn(ben, ana);
  await ana.expectInStep();
  expect(ana.notes).toMatchObject([
    { tags: [['state', 'arrives first']], conflicts: [{ value: 'arrives second' }] },
    { tags: [['step', 'second']], version: 3, conflicts: [] },
  ]);
  const { madeAt, receivedAt } = ana.note(2).history[1].stamp;
  expect((madeAt - receivedAt) / error).toBeCloseTo(1, 1);
});

test('keys that mean something to JavaScript or a database are ordinary keys', async () => {
  const keys = ['$x', '__proto__', '_deleted', 'a.b', 'constructor', 'toString'];
  const { ana, ben } = await openDesks();
  for (const key of keys) await ana.setTag(1, key, `of ${key}`);
  await ben.setTag(1, '__proto__', 'of ben');
  await ana.restart();
  await syncInTurn(ana, ben);
  await ben.restart();
  await ben.expectInStep();
  expect(ben.note(1).tags).toEqual(keys.map((key) => [key, `of ${key}`]));
  expect(openConflicts(ben.note(1))).toMatchObject([{ field: 'tag:__proto__', value: 'of ben' }]);

  for (const key of keys) await ben.setTag(1, key, null);
  await syncInTurn(ben, ana);
  expect(ana.note(1).tags).toEqual([]);
});

test.each([
  ['gravel', 'sand'],
  ['sand', 'gravel'],
])('settling offline with %s, against %s, tells both people', async (first, second) => {
  const { ana, ben } = await openDesks();
  await ana.setTag(1, 'surface', 'gravel');
  await ben.setTag(1, 'surface', 'sand');
  await syncInTurn(ana, ben, ana);
  const settle = (desk, value) =>
    desk.store.commit('Settle', [
      settleConflicts(desk.note(1), [[openConflicts(desk.note(1))[0], value]]),
    ]);
  await settle(ana, first);
  await settle(ben, second);
  await syncInTurn(ana, ben, ana);
  for (const desk of [ana, ben]) {
    const note = desk.note(1);
    expect(tagOf(note, 'surface')).toBe(first);
    expect(openConflicts(note)).toMatchObject([{ value: second, stamp: { author: 'ben' } }]);
    expect(earlierSettling({ note, conflict: openConflicts(note)[0] }).author).toBe('ana');
  }
});
