import { expect, test } from 'vitest';
import { serveTeam } from '../../http/testing/serve';

const READS = [
  ...['notes', 'notes/search', 'notes/1'].flatMap((path) =>
    ['xml', 'json', 'gpx', 'rss'].map((format) => `${path}.${format}`),
  ),
  ...['history', 'history.json', '1', '2', 'tags'].map((end) => `notes/1/${end}`),
  'notes/feed',
];

/** Every way in which a moderator could still come upon the word. */
async function placesWith(word, { call, ids, pull, mo }) {
  const places = [];
  for (const path of READS) {
    const { text } = await call(`GET ${path}`, { bbox: '14,46,15,47' }, { token: mo });
    if (text.includes(word)) places.push(path);
  }
  for (const params of [{ q: word }, { tag: `name=${word}` }])
    if ((await ids('GET notes/search', params)).length > 0) places.push('search');
  if (JSON.stringify(await pull()).includes(word)) places.push('pull');
  return places;
}

test('a hidden comment leaves every reply, and a close keeps its place', async () => {
  const api = await serveTeam();
  const asMo = { token: api.mo };
  await api.create();
  await api.note('POST notes/1/comment', { text: 'slander', tags: { name: 'slander' } });
  const { comments } = await api.note('POST notes/1/close', { text: 'more slander' });
  expect(await placesWith('slander', api)).toEqual(
    expect.arrayContaining(['notes.gpx', 'notes/feed', 'search', 'pull']),
  );
  const { checkpoint } = await api.pull();
  for (const { comment_id } of comments.slice(1))
    await api.note('DELETE notes/1/comment', { comment_id }, asMo);
  expect(await placesWith('slander', api)).toEqual([]);
  expect((await api.pull({ checkpoint })).notes).toHaveLength(1);
  expect((await api.note('GET notes/1')).comments).toMatchObject([
    { action: 'opened' },
    { action: 'closed', text: '' },
  ]);
  expect((await api.call('DELETE notes/1/comment', { comment_id: 'x' }, asMo)).status).toBe(404);
});

test.each([
  ['edited', 'PUT notes/1', { version: 1, text: 'Bench', tags: {} }],
  ['hidden', 'DELETE notes/1', {}],
])('once a note is %s, a redacted version leaves every reply', async (_name, route, params) => {
  const api = await serveTeam();
  const asMo = { token: api.mo };
  await api.create({ text: 'slander', tags: { name: 'slander' } });
  expect(await api.call('POST notes/1/1/redact', {}, asMo)).toMatchObject({
    status: 400,
    text: expect.stringContaining('Edit or hide the note first'),
  });
  await api.note(route, params, asMo);
  expect(await placesWith('slander', api)).toEqual(
    expect.arrayContaining(['notes/1/history', 'notes/1/1', 'pull']),
  );
  await api.note('POST notes/1/1/redact', {}, asMo);
  expect(await placesWith('slander', api)).toEqual([]);
  expect(await api.note('GET notes/1/1', {}, asMo)).toMatchObject({ redacted: true, text: '' });
  expect((await api.call('POST notes/1/3/redact', {}, asMo)).status).toBe(404);
});
