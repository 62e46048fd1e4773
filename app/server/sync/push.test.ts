import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { addUser } from '../users/users';
import { systemEnvironment } from '../environment';
import { commitChange } from '../notes/commit';
import {
  change,
  creation,
  creations,
  noteId,
  openTeam,
  setting,
  temporaryFolder,
  temporaryStorage,
} from '../testing/fixtures';
import { STAGING_MILLISECONDS } from './staging';

const outcomes = (results) => results.map((result) => result.outcome);
const stage = (team, { id }, index, edits, token = team.ana) =>
  team.service.part(token, { change: id, index, edits });

test('a stale edit merges, and a clash is kept under the name on its token', async () => {
  const team = await openTeam();
  await team.push([change([creation(1)]), change([setting(1, 1, ['tag:k', null, 'a'])])]);
  const late = setting(1, 1, ['tag:k', null, 'b'], ['tag:other', null, 'c']);
  await team.push([change([late], { author: 'ana' })], team.ben);
  expect((await team.pull()).notes).toMatchObject([
    {
      version: 3,
      tags: [
        ['k', 'a'],
        ['other', 'c'],
      ],
      conflicts: [{ field: 'tag:k', value: 'b', stamp: { author: 'ben', receivedAt: 5000 } }],
    },
  ]);
});

test('a change takes effect once, however often it is sent', async () => {
  const team = await openTeam();
  const idle = change([setting(1, 1, ['tag:k', 'a', null])]);
  const empty = change([]);
  const sent = [
    change([creation(1)]),
    idle,
    idle,
    empty,
    change([setting(1, 1, ['tag:k', null, 'a'])]),
  ];
  expect(outcomes(await team.push(sent))).toEqual(Array(5).fill('applied'));
  const page = await team.pull({ awaiting: [idle.id, noteId(9), empty.id] });
  expect(page.contains).toEqual([idle.id, empty.id]);
  expect(outcomes(await team.push(sent))).toEqual(Array(5).fill('applied'));
  expect(await team.pull()).toEqual({ ...page, contains: [] });
});

test.each([
  [
    'an unknown note',
    change([creation(2), setting(9, 1, ['tag:k', null, 'v'])]),
    'unknown-note',
    /no note/,
  ],
  ['a NUL', change([creation(2, { description: 'a\0' })]), 'invalid', /U\+0000/],
  ['a lone surrogate', change([creation(2)], { label: '\uD800' }), 'invalid', /label.*U\+D800/],
  ['a note named twice', change([creation(2), creation(2)]), 'invalid', /twice/],
  ['neither edits nor parts', change(undefined), 'invalid', /edits/],
  ['both edits and parts', change([creation(2)], { parts: 1 }), 'invalid', /both/],
])('%s is refused alone', async (_name, bad, code, reason) => {
  const team = await openTeam();
  expect(await team.push([change([creation(1)]), bad, change([creation(3)])])).toMatchObject([
    { outcome: 'applied' },
    { id: bad.id, outcome: 'refused', code, reason: expect.stringMatching(reason) },
    { outcome: 'applied' },
  ]);
  expect(await team.pull({ awaiting: [bad.id] })).toMatchObject({
    contains: [],
    notes: [
      { id: noteId(1), number: 1 },
      { id: noteId(3), number: 2 },
    ],
  });
});

test('roles come from the token', async () => {
  const team = await openTeam();
  const viewer = await addUser(team.database, { name: 'vi', role: 'viewer' });
  const moderator = await addUser(team.database, { name: 'mo', role: 'moderator' });
  await team.push([change([creation(1)])]);
  const hide = change([setting(1, 1, ['status', 'open', 'hidden'])]);
  expect(await team.push([change(undefined, { parts: 2 })], viewer)).toMatchObject([
    { code: 'forbidden' },
  ]);
  await expect(stage(team, hide, 0, [], viewer)).rejects.toMatchObject({ code: 'forbidden' });
  expect(await team.push([hide], team.ben)).toMatchObject([{ code: 'forbidden' }]);
  expect(await team.push([hide], moderator)).toMatchObject([{ outcome: 'applied' }]);
});

test('a large change waits for its own author’s parts, and holds back what follows it', async () => {
  const team = await openTeam();
  const large = change(undefined, { parts: 3 });
  const sent = [large, change([setting(3, 1, ['tag:k', null, 'v'])])];
  await stage(team, large, 1, [creation(2)]);
  await stage(team, large, 1, [creation(2)]);
  await stage(team, large, 0, [creation(7)], team.ben);
  expect(await team.push(sent)).toEqual([{ id: large.id, outcome: 'incomplete', missing: [0, 2] }]);
  await stage(team, large, 2, [creation(3)]);
  await stage(team, large, 0, [creation(1)]);
  expect(outcomes(await team.push(sent))).toEqual(['applied', 'applied']);
  expect((await team.pull()).notes.map((note) => note.id)).toEqual([1, 2, 3].map(noteId));
  await stage(team, large, 0, [creation(1)]);
  expect(await team.rows('staged_parts')).toMatchObject([{ owner: 2 }]);
});

test('a refusal in a later part takes back the earlier ones', async () => {
  const team = await openTeam();
  const large = change(undefined, { parts: 2 });
  await stage(team, large, 0, creations(3));
  await stage(team, large, 1, [creation(1)]);
  expect(outcomes(await team.push([large, change([creation(5)])]))).toEqual(['refused', 'applied']);
  expect((await team.pull()).notes).toMatchObject([{ id: noteId(5), number: 1, seq: 1 }]);
  expect(await team.rows('staged_parts')).toEqual([]);
});

test('parts expire once their change has been left alone for long', async () => {
  const team = await openTeam();
  const [abandoned, slow] = [1, 2].map(() => change(undefined, { parts: 3 }));
  await stage(team, abandoned, 0, []);
  await stage(team, slow, 0, []);
  team.clock.time += STAGING_MILLISECONDS + 1;
  await stage(team, slow, 1, []);
  expect(await team.push([slow])).toMatchObject([{ missing: [2] }]);
  expect(await team.push([abandoned])).toMatchObject([{ missing: [0, 1, 2] }]);
});

test('pulls go on during a large change, and see all of it or none', async () => {
  const team = await openTeam(await temporaryStorage());
  const counts = [];
  async function* parts() {
    for (let part = 0; part < 4; part++) {
      yield creations(5, part * 5);
      counts.push((await team.pull()).notes.length);
    }
  }
  const author = { key: 1, name: 'ana', role: 'editor' };
  await team.database.write((db) =>
    commitChange(db, author, change(undefined, { parts: parts() }), systemEnvironment),
  );
  expect(counts).toEqual([0, 0, 0, 0]);
  expect((await team.pull()).notes).toHaveLength(20);
});

test('a large change leaves gaps for other requests', async () => {
  const team = await openTeam(await temporaryStorage());
  const large = change(undefined, { parts: 8 });
  for (let part = 0; part < 8; part++) await stage(team, large, part, creations(5, part * 5));
  let done = false;
  const pushing = team.push([large]).finally(() => (done = true));
  let turns = 0;
  for (; !done; turns++) await setImmediate();
  await pushing;
  expect(turns).toBeGreaterThan(4);
  expect((await team.pull()).notes).toHaveLength(40);
});

test('a full disk changes nothing, and the push succeeds once there is room', async () => {
  const team = await openTeam(temporaryFolder());
  const limitPages = (pages) =>
    team.database.write((db) => sql.raw(`pragma max_page_count = ${pages}`).execute(db));
  const before = await team.pull();
  const sent = [change([creation(0)]), change(creations(500))];
  await limitPages(1);
  await expect(team.push(sent)).rejects.toMatchObject({ code: 'disk-full', status: 507 });
  expect(await team.pull()).toEqual(before);
  await limitPages(100_000);
  expect(outcomes(await team.push(sent))).toEqual(['applied', 'applied']);
});
