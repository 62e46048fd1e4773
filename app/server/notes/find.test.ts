import fc from 'fast-check';
import { CompiledQuery } from 'kysely';
import { expect, test } from 'vitest';
import { isInside } from '../../shared/notes/geography';
import { fromDegrees, tileOf } from '../../shared/notes/position';
import { getTag } from '../../shared/notes/tags';
import {
  change,
  creation,
  noteId,
  openTeam,
  POSTGRES_URL,
  recordQueries,
  setting,
} from '../testing/fixtures';
import { findNote, findNotes, userKeys } from './find';
import { cornersOf, tileRanges } from './tiles';

const ALL = { dateField: 'created', sort: 'updated', order: 'newest', limit: 100 };

const find = async (team, query) =>
  (await team.database.read((db) => findNotes(db, { ...ALL, ...query }))).map(
    (note) => note.number,
  );

const step = (n, members) => ({ note: noteId(n), base: 1, steps: [members] });

/** Facts of every frequency, some of them only among the oldest notes, and times that tie. */
function factsOf(n) {
  const created = n >> 2;
  return {
    n,
    ...fromDegrees(n % 2 ? 46 + (n % 7) / 10 : (n % 120) - 60, n % 2 ? 14.5 : 180 - (n % 5) * 90),
    tags: [
      ['all', 'yes'],
      ...(n <= 90 ? [['old', `v${n % 2}`]] : []),
      ['part', `p${n % 3 ? 0 : n % 50}`],
    ],
    words: ['path', ...(n % 37 ? [] : ['bench']), ...(n <= 150 ? ['gate'] : [])],
    name: n % 29 ? 'Mira' : 'Rare',
    status: n % 31 === 0 ? 'hidden' : n % 4 === 0 ? 'closed' : 'open',
    created,
    updated: n % 4 === 0 ? created + (n % 40) : created,
  };
}

async function openFilled(count) {
  const team = await openTeam();
  const notes = Array.from({ length: count }, (_, index) => factsOf(index + 1));
  const edits = notes.map(({ n, lat, lon, tags, words, name, status, created, updated }) => {
    const edit = creation(n, { lat, lon, tags, description: words.join(' ') });
    edit.steps[0].origin = { key: 'opened', name, at: created };
    if (status !== 'open')
      edit.steps.push({ set: [['status', 'open', status]], origin: { key: 'end', at: updated } });
    return edit;
  });
  expect(await team.push([change(edits)])).toMatchObject([{ outcome: 'applied' }]);
  return { team, notes };
}

const meets = (note, { boxes, tags = [], text, user, closedSince, from, to, dateField }) =>
  note.status !== 'hidden' &&
  (!boxes || boxes.some((box) => isInside(note, box))) &&
  tags.every(([k, v]) =>
    v === null ? getTag(note.tags, k) !== null : getTag(note.tags, k) === v,
  ) &&
  (!text || text.split(' ').every((word) => note.words.includes(word))) &&
  (!user || user.name === note.name) &&
  (note.status === 'open' ||
    (closedSince ?? 'always') === 'always' ||
    note.updated >= closedSince) &&
  note[dateField] >= (from ?? -Infinity) &&
  note[dateField] <= (to ?? Infinity);

const CROWDED = [14, 46, 15, 47];

test('a search gives what a look at every note would, whichever way it goes', async () => {
  const { team, notes } = await openFilled(400);
  const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const rarely = (arbitrary) => maybe(maybe(arbitrary));
  const field = fc.constantFrom('created', 'updated');
  const box = fc.constantFrom(
    CROWDED,
    [14.5, 46.1, 14.5, 46.3],
    [170, -30, -170, 30],
    [-180, -90, 180, 90],
  );
  const tag = fc.constantFrom(
    ['all', 'yes'],
    ['all', null],
    ['old', null],
    ['old', 'v1'],
    ['part', 'p0'],
    ['part', 'p3'],
  );
  const query = fc.record({
    boxes: maybe(fc.array(box, { minLength: 1, maxLength: 2 })),
    tags: maybe(fc.array(tag, { maxLength: 2 })),
    text: rarely(fc.constantFrom('path', 'bench', 'gate', 'gate path')),
    user: rarely(fc.record({ name: fc.constantFrom('Mira', 'Rare') })),
    closedSince: maybe(fc.constantFrom('never', 'always', 60)),
    from: rarely(fc.nat(60)),
    to: rarely(fc.nat(120)),
    dateField: field,
    sort: field,
    order: fc.constantFrom('newest', 'oldest'),
    limit: fc.constantFrom(1, 2, 10, 500),
  });
  const property = fc.asyncProperty(query, async (query) => {
    const oldest = notes
      .filter((note) => meets(note, query))
      .sort((a, b) => a[query.sort] - b[query.sort] || a.n - b.n);
    const sorted = query.order === 'newest' ? oldest.reverse() : oldest;
    expect(await find(team, query)).toEqual(sorted.slice(0, query.limit).map(({ n }) => n));
  });
  await fc.assert(property, { seed: 5, numRuns: 200 });
});

test('the tiles of a box hold every position in it', () => {
  const [lat, lon] = [90, 180].map((most) => fc.double({ min: -most, max: most, noNaN: true }));
  const reach = fc.constantFrom(0, 0.001, 0.1, 7, 200);
  const property = fc.property(lat, lon, reach, reach, reach, reach, (y, x, w, s, e, n) => {
    const tile = tileOf(fromDegrees(y, x));
    const ranges = tileRanges(cornersOf([x - w, y - s, x + e, y + n]));
    expect(ranges.filter(([first, last]) => first <= tile && tile <= last)).toHaveLength(1);
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test('text is found by stems, within one description or visible comment', async () => {
  const team = await openTeam();
  const withdrawn = change([step(3, { comment: { text: 'A broken bench' } })]);
  await team.push([
    change([
      creation(1, { description: 'The BENCHES were painted; see lamp/post in ŽIRI' }),
      creation(2, { description: 'Bench' }),
      creation(3, { description: 'Painted once' }),
    ]),
    change([
      step(2, { comment: { text: 'Painting it' } }),
      setting(3, 1, ['description', 'Painted once', 'Gone']),
    ]),
    withdrawn,
    change([step(3, { withdraw: [[withdrawn.id, true]] })]),
  ]);
  for (const [text, numbers] of Object.entries({
    bench: [2, 1],
    paints: [2, 1],
    'a painted bench': [1],
    'žiri post': [1],
    gone: [3],
    broken: [],
    the: [],
    '"bench* OR (': [2, 1],
    "'); & ! \0": [],
  }))
    expect(await find(team, { text }), text).toEqual(numbers);
});

test('people are found by name, and notes by number', async () => {
  const team = await openTeam();
  const imported = creation(2);
  imported.steps[0].origin = { key: 'opened', name: 'Mira', uid: 7e9, at: 10 };
  await team.push([change([creation(1), imported, creation(3, { status: 'hidden' })])]);
  await team.push([change([step(2, { comment: { text: 'Seen' } })])], team.ben);
  for (const [user, numbers] of [
    [{ name: 'ana' }, [1]],
    [{ name: 'ben' }, [2]],
    [{ name: 'Mira' }, [2]],
    [{ name: 'no\0body' }, []],
  ])
    expect(await find(team, { user })).toEqual(numbers);
  await team.database.read(async (db) => {
    expect(await userKeys(db, ['ben', 'Mira'])).toEqual(new Map([['ben', 2]]));
    expect(await findNote(db, 3)).toMatchObject({ status: 'hidden' });
    expect([await findNote(db, 4), await findNote(db, 1e12)]).toEqual([undefined, undefined]);
  });
});

test('no wrong clock keeps a note at the top', async () => {
  const team = await openTeam();
  const future = Date.UTC(2050, 0);
  const imported = creation(1);
  imported.steps[0].origin = { key: 'opened', at: future };
  await team.push([change([imported, creation(2)], { madeAt: future })]);
  team.clock.time++;
  await team.push([change([creation(3)])]);
  expect([await find(team, {}), await find(team, { sort: 'created' })]).toEqual([
    [3, 2, 1],
    [3, 2, 1],
  ]);
});

test('searches go by index, and walk only when all that they ask for is common', async () => {
  const { team } = await openFilled(2000);
  async function plansOf(query) {
    const { result, queries } = await recordQueries(team.database, (db) =>
      findNotes(db, { ...ALL, limit: 5, ...query }),
    );
    expect(result).not.toEqual([]);
    return team.database.read(async (db) => {
      const plans = [];
      for (const { sql, parameters } of queries.filter(
        (query) => !query.sql.includes('"server"'),
      )) {
        const explain = CompiledQuery.raw(
          `explain ${POSTGRES_URL ? '' : 'query plan '}${sql}`,
          parameters,
        );
        plans.push(
          (await db.executeQuery(explain)).rows
            .map((row) => row.detail ?? row['QUERY PLAN'])
            .join('\n'),
        );
      }
      return plans;
    });
  }
  const [tile, tag, word, walk] = POSTGRES_URL
    ? [
        /search_by_tile.*\n.*Index Cond: \(\(tile >=/,
        /search_tags_pkey.*\n.*Index Cond: \(+key =/,
        /Index Scan on search_by_word/,
        /Scan Backward using search_by_update/,
      ]
    : [
        /SEARCH .* INDEX search_by_tile \(tile>/,
        /SEARCH \w+ USING PRIMARY KEY \(key=/,
        /VIRTUAL TABLE INDEX \d+:M/,
        /SCAN .* INDEX search_by_update/,
      ];
  const sorting = /Sort Key|TEMP B-TREE FOR .*ORDER BY/;
  const wholeTable =
    /Seq Scan|SCAN (search_(notes|tags|people)|notes|note_\w+|changes|head|t|p)(?! .*search_by_update)\b/;
  for (const [query, way, isSorted] of [
    [{ boxes: [[89, -30, 91, -20]] }, tile, true],
    [{ boxes: [CROWDED] }, walk, false],
    [{ tags: [['part', 'p3']] }, tag, false],
    [{ tags: [['all', 'yes']] }, tag, false],
    [{ tags: [['old', null]] }, tag, true],
    [{ tags: [['all', null]] }, walk, false],
    [{ tags: [['part', 'p3']], boxes: [CROWDED], text: 'path' }, tag, true],
    [{ text: 'bench' }, word, true],
    [{ text: 'path' }, walk, false],
  ]) {
    const plans = await plansOf(query);
    // The last five load the notes.
    const [choosing, label] = [plans.at(-6), JSON.stringify(query)];
    expect(choosing, label).toMatch(way);
    expect(sorting.test(choosing), `${label}\n${choosing}`).toBe(isSorted);
    if (way !== walk) expect(choosing, label).not.toMatch(walk);
    expect(plans.join('\n'), label).not.toMatch(wholeTable);
  }
});
