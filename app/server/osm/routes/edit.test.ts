import { expect, test } from 'vitest';
import { formOf, openFullTeam, serveTeam, textsOf } from '../../http/testing/serve';
import { openForTest, temporaryStorage } from '../../testing/fixtures';

const POINT = { lat: 46.05, lon: 14.5, text: 'Bench gone' };

const multipart = (body, boundary = '; boundary="b"') => ({
  headers: { 'content-type': `multipart/form-data${boundary}` },
  body,
});

test('parameters come from a long URL, a form or JSON', async () => {
  const { note, create } = await serveTeam();
  const typed = (type, body) => ({ headers: { 'content-type': type }, body });
  const long = '长'.repeat(20_000);
  const longest = '🪑'.repeat(65_535);
  const tags = { a: 'b', empty: '', '': 'dropped' };
  const json = JSON.stringify({ ...POINT, tags });
  const notes = [
    await create({ text: long, tags }, typed('text/xml', '')),
    await note('POST notes', {}, { body: formOf({ ...POINT, text: longest, tags }) }),
    await note('POST notes', {}, typed('application/json', json)),
    await create({ text: 'Query', tags }, typed('application/json', '')),
  ];
  expect(notes.map(({ comments }) => comments[0].text)).toEqual([
    long,
    longest,
    POINT.text,
    'Query',
  ]);
  for (const made of notes) expect(made.tags).toEqual({ a: 'b' });
});

test('a multipart body is a form, as browsers, curl and .NET write it', async () => {
  const { note } = await serveTeam();
  const body = new FormData();
  for (const name of ['lat', 'lon']) body.set(name, POINT[name]);
  body.set('text', new Blob(['🪑'.repeat(65_535)]), 'text.txt');
  body.set('tags[ključ]', 'ž');
  expect(await note('POST notes', {}, { body })).toMatchObject({
    tags: { ključ: 'ž' },
    comments: [{ text: '🪑'.repeat(65_535) }],
  });
  const part =
    '--b\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Disposition: form-data; name=text\r\n\r\nČisto\r\n--b--\r\n';
  expect((await note('POST notes/1/comment', {}, multipart(part))).comments[1].text).toBe('Čisto');
});

test('tags may be spelled as Rails spells an object, on every write that takes them', async () => {
  const { create, note } = await serveTeam();
  const spelled = { 'tags[survey]': 'yes', 'tags[a[1]]': 'b', 'tags[__proto__]': 'c' };
  expect(Object.entries((await create({ ...spelled, 'tags[empty]': '' })).tags)).toEqual([
    ['__proto__', 'c'],
    ['a[1]', 'b'],
    ['survey', 'yes'],
  ]);
  const body = formOf({ version: 1, 'tags[a]': 'body', 'tags[b]': 'body' });
  expect((await note('PUT notes/1', { 'tags[a]': 'query' }, { body })).tags).toEqual({
    a: 'query',
    b: 'body',
  });
  for (const action of ['comment', 'close', 'reopen']) {
    const { comments } = await note(`POST notes/1/${action}`, { text: 'x', 'tags[by]': action });
    expect(comments.at(-1).tags).toEqual({ by: action });
  }
});

test('a bad note gets 400 with its cause, and stores nothing', async () => {
  const { call, rows } = await serveTeam();
  for (const [params, cause, settings] of [
    [{ lat: '' }, 'lat is required'],
    [{ lat: '0x10' }, 'lat must be a number'],
    [{ lon: 180.1 }, 'lon must be a number from -180 to 180'],
    [{ text: ' \n' }, 'text cannot be blank'],
    [{ text: 'a\0' }, 'forbidden character U+0000'],
    [{ text: 'a'.repeat(65_536) }, 'longer than 65,535'],
    [{ tags: '{' }, 'tags must be a JSON object'],
    [{ tags: '["a"]' }, 'tags must be a JSON object'],
    [{ tags: { a: 1 } }, 'value is not text'],
    [{ tags: { ['k'.repeat(256)]: 'v' } }, 'key is longer than 255'],
    [{ 'tags[]': 'a' }, 'or tags[survey]=yes'],
    [{ 'tags[a][b]': 'c' }, 'or tags[survey]=yes'],
    [{ 'tags[a': 'b' }, 'or tags[survey]=yes'],
    [{ 'tags[a]': 'v'.repeat(256) }, 'value is longer than 255'],
    [{ 'tags[a]': 'b', tags: { c: 'd' } }, 'not both'],
    [{}, 'multipart body', multipart('text=a')],
    [{}, 'multipart body', multipart('--b--', '')],
    [{}, 'multipart body', multipart('--b\r\nContent-Disposition: form-da')],
    [{}, 'multipart body', multipart('--b\r\nContent-Disposition: form-data; name=a\r\n\r\nCut')],
    [{}, 'not a JSON object', { headers: { 'content-type': 'application/json' }, body: '{' }],
    [{}, 'a form or a JSON object', { body: '<osm/>' }],
  ]) {
    const { status, text } = await call('POST notes', { ...POINT, ...params }, settings);
    expect([status, text]).toEqual([400, expect.stringContaining(cause)]);
  }
  expect(await rows('changes')).toEqual([]);
});

test('a note’s status decides what can be done to it', async () => {
  const { call, create, note, mo } = await serveTeam();
  await create();
  const closed = 'The note 1 was closed at 2026-03-04 09:15:00 UTC';
  for (const [route, status, token, message = ''] of [
    ['GET notes/2', 404],
    ['GET notes/99999999999', 404],
    ['GET notes/1/2', 404],
    ['GET notes/1/0', 404],
    ['POST notes/2/comment', 404],
    ['POST notes/1/subscription', 404, undefined, 'subscriptions'],
    ['POST notes/1/reopen', 409, undefined, 'The note 1 is already open'],
    ['POST notes/1/close', 200],
    ['POST notes/1/close', 409, undefined, closed],
    ['POST notes/1/comment', 409, undefined, closed],
    ['PUT notes/1', 409, undefined, closed],
    ['DELETE notes/1', 200, mo],
    ...['', '/history', '/1', '/tags'].map((end) => [`GET notes/1${end}`, 410]),
    ['POST notes/1/reopen', 410],
    ['GET notes/1', 200, mo, '<status>hidden</status>'],
    ['POST notes/1/comment', 410, mo],
    ['DELETE notes/1', 410, mo],
    ['POST notes/1/reopen', 200, mo],
  ]) {
    const reply = await call(route, { text: 'Why', version: 2 }, { token });
    expect([reply.status, reply.text], route).toEqual([status, expect.stringContaining(message)]);
  }
  const { comments } = await note('GET notes/1');
  expect(comments.map(({ action }) => action)).toEqual(['opened', 'closed', 'hidden', 'reopened']);
});

test('an update makes a version, which the thread shows no new action for', async () => {
  const { call, create, note, json, ben } = await serveTeam();
  await create({ tags: { a: '1', b: '2' } }, { headers: { 'user-agent': 'First' } });
  const asBen = { token: ben, headers: { 'user-agent': 'Second' } };
  const update = { version: 1, text: 'Bench moved', lat: 46.1, tags: { a: '3' }, comment: 'Why' };
  expect(await note('PUT notes/1', update, asBen)).toMatchObject({
    version: 2,
    comments: [
      { action: 'opened', text: 'Bench moved' },
      { action: 'commented', text: 'Why', client: 'Second' },
    ],
  });
  expect((await note('PUT notes/1', { version: 2, text: 'Bench moved' })).version).toBe(2);
  expect((await call('PUT notes/1', { text: 'No version' })).status).toBe(400);
  expect(await json('GET notes/1/tags')).toEqual({ id: 1, version: 2, tags: { a: '3' } });

  const { features } = await json('GET notes/1/history');
  expect(
    features.map(({ geometry, properties }) => ({ ...geometry, ...properties })),
  ).toMatchObject([
    { coordinates: [14.5, 46.05], user: 'ana', client: 'First', tags: { a: '1', b: '2' } },
    { coordinates: [14.5, 46.1], user: 'ben', client: 'Second', text: 'Bench moved' },
  ]);
  expect(await json('GET notes/1/1')).toEqual(features[0]);
  const history = (await call('GET notes/1/history')).text;
  expect(textsOf(history, 'text')).toEqual(['Bench gone', 'Bench moved']);
});

test('a move drops the tags of a GPS fix, unless the tags are stated', async () => {
  const { create, note } = await serveTeam();
  const tags = { amenity: 'bench', 'gps:accuracy': '2.5' };
  await create({ tags });
  expect((await note('PUT notes/1', { version: 1, lat: 47, tags })).tags).toEqual(tags);
  expect((await note('PUT notes/1', { version: 2, lat: 48 })).tags).toEqual({ amenity: 'bench' });
});

test('of updates based on one version, one wins and the others get 409', async () => {
  const { call, create, rows } = await serveTeam();
  await create();
  const replies = await Promise.all(
    ['a', 'b', 'c', 'd'].map((text) => call('PUT notes/1', { version: 1, text })),
  );
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
  expect(await rows('note_conflicts')).toEqual([]);
});

test('a repeat within a minute is stored once, whichever server gets it', async () => {
  const storage = await temporaryStorage();
  const team = await openFullTeam(storage);
  const one = await serveTeam({}, team);
  const other = await serveTeam({}, { ...team, database: await openForTest(storage) });
  const comment = async (api, params, settings) =>
    (await api.note('POST notes/1/comment', { text: 'Seen', ...params }, settings)).comments.length;
  const asBen = { token: team.ben };

  expect(await Promise.all([one.create(), one.create()])).toMatchObject([{ id: 1 }, { id: 1 }]);
  expect(await comment(one)).toBe(2);
  await one.note('PUT notes/1', { version: 1, text: 'Edited since' });
  team.clock.time += 60_000;
  expect([(await other.create()).id, await comment(other)]).toEqual([1, 2]);
  expect([(await other.create({}, asBen)).id, await comment(other, {}, asBen)]).toEqual([2, 3]);
  const tagged = { tags: { a: 'b' } };
  expect([(await other.create(tagged)).id, await comment(other, tagged)]).toEqual([3, 4]);
  team.clock.time += 1;
  expect([(await other.create()).id, await comment(other)]).toEqual([4, 5]);
  await one.note('POST notes/1/close');
  expect(await comment(one)).toBe(6);
  for (const api of [one, other])
    expect((await api.note('PUT notes/2', { version: 1, comment: 'Once' })).comments).toHaveLength(
      2,
    );
});
