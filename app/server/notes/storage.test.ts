import fc from 'fast-check';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { Refusal } from '../../shared/changes/change';
import { applyEdit } from '../../shared/changes/merge';
import { fullHistory } from '../../shared/notes/history';
import { conflictId, keyOf } from '../../shared/notes/note';
import { toTags } from '../../shared/notes/tags';
import { decodePage } from '../../shared/sync/page';
import { readServer } from '../database/database';
import { readPage } from '../sync/pull';
import { RecentPages } from '../sync/recent-pages';
import { addUser } from '../users/users';
import { dialectOf } from '../database/dialect';
import {
  change,
  recordQueries,
  creation,
  creations,
  noteId,
  openTeam,
  setting,
} from '../testing/fixtures';
import { findNotes } from './find';
import { loadNotes } from './load';
import { rebuildSearchIndex } from './search-index';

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
  redaction: fc.option(fc.tuple(fc.constantFrom('version', 'comment'), fc.nat()), { freq: 2 }),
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

function redactionOf(note, [kind, n]) {
  const comment = note.comments[n % note.comments.length];
  return {
    redact:
      kind === 'comment' && comment
        ? { comment: keyOf(comment) }
        : { version: 1 + (n % note.version) },
  };
}

async function searchIndexOf(db) {
  const selections = [
    ...['notes', 'tags', 'people'].map((name) => sql`select * from ${sql.table(`search_${name}`)}`),
    ...['x', '007', 'null', 'drop', 'ž'].map((word) => dialectOf(db).words.having([word])),
  ];
  const lists = [];
  for (const selection of selections)
    lists.push((await selection.execute(db)).rows.map((row) => JSON.stringify(row)).sort());
  return lists;
}

test('a note comes back exactly as the merge made it, and is indexed as if afresh', async () => {
  const team = await openTeam();
  const tokens = { ...team, mod: await addUser(team.database, { name: 'mod', role: 'moderator' }) };
  const seen = new Set();
  let [runs, seq, notes] = [0, 0, 0];
  const property = fc.asyncProperty(
    fc.array(action, { minLength: 4, maxLength: 12 }),
    async (actions) => {
      const id = noteId(++runs);
      let expected;
      let { checkpoint } = await team.pull({ limit: 1 });
      checkpoint = { ...checkpoint, seq };
      async function send(author, { base = 0, byValue = false }, steps) {
        const edit = { note: id, base, source: base % 2 ? 'osm:71' : undefined, steps };
        const pushed = change([edit], { byValue });
        const receivedAt = ++team.clock.time;
        const stamp = { change: pushed.id, author, client: 'Test', madeAt: 1000, receivedAt };
        const role = author === 'mod' ? 'moderator' : 'editor';
        const merged = applyEdit(expected, edit, { stamp, role, byValue });
        const [result] = await team.push([pushed], tokens[author]);
        expect(result.outcome).toBe(merged instanceof Refusal ? 'refused' : 'applied');
        if (!(merged instanceof Refusal) && merged !== expected)
          expected = { ...merged, number: expected?.number ?? ++notes, seq: ++seq };
        const page = decodePage(await team.service.answer('pull', team.ana, { checkpoint }));
        expect(page.notes).toEqual(expected ? [expected] : []);
      }
      for (const action of actions) {
        const { author, imported, own, create, redaction } = action;
        const rest = imported.map((step) => aimAt(expected, step));
        await send(
          author,
          action,
          create ? [{ create }, ...rest] : [...rest, aimAt(expected, own)],
        );
        if (expected && redaction && runs % 2)
          await send('mod', {}, [redactionOf(expected, redaction)]);
      }
      if (!expected) return;
      const ofNote = async (table) =>
        (await team.rows(table)).filter((row) => row.note === expected.number);
      const [stored, versions] = [await ofNote('note_tags'), await ofNote('note_versions')];
      for (const { number, state } of fullHistory(expected)) {
        const rows = stored.filter((row) => row.version === number);
        expect(toTags(rows.map((row) => [row.key, row.value]))).toEqual(state.tags);
        expect(versions.find((row) => row.version === number).description).toBe(state.description);
      }
      if (expected.conflicts.some((conflict) => conflict.settledBy)) seen.add('settled');
      if (expected.comments.some((comment) => comment.withdrawn)) seen.add('withdrawn');
      if (expected.comments.some((comment) => comment.action)) seen.add('action');
      if (expected.comments.some((comment) => comment.redacted)) seen.add('redacted comment');
      if (expected.history.some((version) => version.redacted)) seen.add('redacted version');
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 40, endOnFailure: true });
  expect(seen).toEqual(
    new Set(['settled', 'withdrawn', 'action', 'redacted comment', 'redacted version']),
  );

  const grown = await team.database.read(searchIndexOf);
  expect(grown.filter((rows) => rows.length === 0)).toEqual([]);
  await team.database.write(rebuildSearchIndex);
  expect(await team.database.read(searchIndexOf)).toEqual(grown);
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

test('a page takes as many queries for 300 notes as for one, and an empty list takes none', async () => {
  const team = await openTeam();
  const tags = [
    ['a', '1'],
    ['b', '2'],
  ];
  const edits = creations(300).map((edit, n) => creation(n + 1, { tags }));
  const comments = edits.map(({ note }) => ({
    note,
    base: 1,
    steps: [{ comment: { text: 'Seen' } }],
  }));
  await team.push([change(edits), change(comments), change(comments)]);
  const server = await team.database.read(readServer);
  const queriesFor = async (count, load) => {
    const { result, queries } = await recordQueries(team.database, (db) => load(db, count));
    expect(result.map((note) => [note.tags.length, note.comments.length])).toEqual(
      Array(count).fill([2, 2]),
    );
    return queries.length;
  };
  const byId = (db, count) =>
    loadNotes(db, { ids: edits.slice(0, count).map((edit) => edit.note) });
  const pulled = async (db, limit) =>
    (await readPage(db, server, { checkpoint: null, limit }, new RecentPages())).notes;
  const found = (db, limit) =>
    findNotes(db, {
      tags: [['a', '1']],
      dateField: 'created',
      sort: 'updated',
      order: 'newest',
      limit,
    });
  for (const [load, queries] of [
    [byId, 5],
    [pulled, 8],
    [found, 6],
  ])
    expect([await queriesFor(1, load), await queriesFor(300, load)]).toEqual([queries, queries]);
  expect(await queriesFor(0, byId)).toBe(0);
  expect(await queriesFor(0, (db) => loadNotes(db, { numbers: [] }))).toBe(0);
});
