import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../shared/changes/change';
import { applyEdit } from '../../shared/changes/merge';
import { fullHistory } from '../../shared/notes/history';
import { conflictId, keyOf } from '../../shared/notes/note';
import { toTags } from '../../shared/notes/tags';
import { decodePage } from '../../shared/sync/page';
import { change, creation, creations, noteId, openTeam, setting } from '../testing/fixtures';
import { loadNotes } from './load';

// U+FF5E sorts after the emoji by code unit, and before it in UTF-8.
const key = fc.constantFrom('__proto__', 'constructor', 'a.b', '$x', 'A', 'a', '10', '～', '😀');
const text = fc.constantFrom('x', '007', '1e3', 'null', "'); drop table notes; --", ' ž\r\n😀 ');
const tags = fc.array(fc.tuple(key, text), { maxLength: 5 }).map(toTags);
const status = fc.constantFrom('open', 'closed', 'hidden');
const description = fc.oneof(text, fc.constant(''));
const position = fc.constantFrom('0,0', '-900000000,1800000000', '1,-1');
const fieldEdit = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.tuple(
      key.map((k) => `tag:${k}`),
      fc.option(text),
      fc.option(text),
    ),
  },
  fc.tuple(fc.constant('description'), description, description),
  fc.tuple(fc.constant('status'), status, status),
  fc.tuple(fc.constant('position'), position, position),
);
const some = (members) => fc.record(members, { requiredKeys: [] });
const origin = fc.record(
  { key: fc.nat(30).map((n) => `e${n}`), name: text, uid: fc.nat(), at: fc.integer() },
  { requiredKeys: ['key'] },
);
const toggles = fc.array(fc.tuple(fc.nat(), fc.boolean()), { maxLength: 2 });
const step = some({
  set: fc.uniqueArray(fieldEdit, { selector: ([field]) => field, maxLength: 3 }),
  comment: fc.record({ text: description, tags }, { requiredKeys: ['text'] }),
  disputes: fc.array(
    fc.record({
      field: fc.constant('tag:a'),
      base: fc.option(text),
      value: fc.option(text),
      earlier: fc.array(fc.option(text), { maxLength: 2 }),
    }),
    { maxLength: 1 },
  ),
  settle: toggles,
  withdraw: toggles,
});
const action = fc.record({
  author: fc.constantFrom('ana', 'ben'),
  base: fc.nat(6),
  byValue: fc.boolean(),
  imported: fc.array(
    fc.tuple(step, origin).map(([s, origin]) => ({ ...s, origin })),
    { maxLength: 2 },
  ),
  own: step,
  create: fc.option(
    fc.record({
      status,
      description,
      lat: fc.integer({ min: -9e8, max: 9e8 }),
      lon: fc.nat(18e8),
      tags,
    }),
    { freq: 2 },
  ),
});

const aimAt = (note, step) => {
  const aim = (toggles = [], ids) =>
    ids.length ? toggles.map(([n, on]) => [ids[n % ids.length], on]) : [];
  return {
    ...step,
    settle: aim(step.settle, note?.conflicts.map(conflictId) ?? []),
    withdraw: aim(step.withdraw, note?.comments.map(keyOf) ?? []),
  };
};

test('a note comes back exactly as the merge made it', async () => {
  const seen = new Set();
  const property = fc.asyncProperty(
    fc.array(action, { minLength: 4, maxLength: 12 }),
    async (actions) => {
      const team = await openTeam();
      let expected;
      let seq = 0;
      for (const { author, base, byValue, imported, own, create } of actions) {
        const rest = imported.map((step) => aimAt(expected, step));
        const steps = create ? [{ create }, ...rest] : [...rest, aimAt(expected, own)];
        const edit = { note: noteId(1), base, source: base % 2 ? 'osm:71' : undefined, steps };
        const pushed = change([edit], { byValue });
        const stamp = {
          change: pushed.id,
          author,
          client: 'Test',
          madeAt: 1000,
          receivedAt: ++team.clock.time,
        };
        const merged = applyEdit(expected, edit, { stamp, role: 'editor', byValue });
        const [result] = await team.push([pushed], team[author]);
        expect(result.outcome).toBe(merged instanceof Refusal ? 'refused' : 'applied');
        if (!(merged instanceof Refusal) && merged !== expected)
          expected = { ...merged, number: 1, seq: ++seq };
        const page = decodePage(await team.service.answer('pull', team.ana, { checkpoint: null }));
        expect(page.notes).toEqual(expected ? [expected] : []);
      }
      if (!expected) return;
      const stored = await team.rows('note_tags');
      for (const { number, state } of fullHistory(expected))
        expect(
          toTags(stored.filter((row) => row.version === number).map((row) => [row.key, row.value])),
        ).toEqual(state.tags);
      if (expected.conflicts.some((conflict) => conflict.settledBy)) seen.add('settled');
      if (expected.comments.some((comment) => comment.withdrawn)) seen.add('withdrawn');
      if (expected.comments.some((comment) => comment.action)) seen.add('action');
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 50 });
  expect(seen).toEqual(new Set(['settled', 'withdrawn', 'action']));
});

test('each version has its tile and its place in the order of updates', async () => {
  const team = await openTeam();
  await team.push([
    change([creation(1)]),
    change([setting(1, 1, ['position', '460500000,145000000', '0,0'])]),
  ]);
  expect(await team.rows('note_versions')).toMatchObject([
    { version: 1, sequence: 1, tile: 3498653182 },
    { version: 2, sequence: 2, tile: 3221225472 },
  ]);
});

test('loading takes as many queries for 300 notes as for one, and none for none', async () => {
  const team = await openTeam();
  await team.push([change(creations(300))]);
  const queriesFor = async (count) => {
    let queries = 0;
    const counter = {
      transformQuery: ({ node }) => node,
      transformResult: async ({ result }) => (queries++, result),
    };
    const ids = creations(count).map((edit) => edit.note);
    expect(
      await team.database.read((db) => loadNotes(db.withPlugin(counter), { ids })),
    ).toHaveLength(count);
    return queries;
  };
  expect([await queriesFor(0), await queriesFor(1), await queriesFor(300)]).toEqual([0, 5, 5]);
});
