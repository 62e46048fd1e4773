import { expect, test } from 'vitest';
import { recordToEdit } from '../../shared/exchange/record';
import { elementsOf, serveTeam, textsOf } from '../http/testing/serve';
import { change, noteId } from '../testing/fixtures';

const BASE = 'https://n.example';
const DATE = '2026-03-04 09:15:00 UTC';
const childrenOf = (xml, parent) =>
  elementsOf(xml).flatMap((element) => (element.parent === parent ? element.name : []));

test('a note has upstream’s shape in each format, with its tags and version', async () => {
  const { call, create, json, clock } = await serveTeam({ publicUrl: BASE });
  await create({ tags: { survey: 'yes' } }, { headers: { 'user-agent': 'Test' } });
  const url = `${BASE}/api/0.6/notes/1`;
  expect((await call('GET notes/1')).text.replaceAll('\n', '')).toBe(
    '<?xml version="1.0" encoding="UTF-8"?><osm version="0.6" generator="Cairn">' +
      `<note lon="14.5000000" lat="46.0500000" version="1"><id>1</id><url>${url}</url>` +
      `<comment_url>${url}/comment</comment_url><close_url>${url}/close</close_url>` +
      `<date_created>${DATE}</date_created><status>open</status><tag k="survey" v="yes"/>` +
      `<comments><comment><date>${DATE}</date><uid>1</uid><user>ana</user>` +
      `<user_url>${BASE}/user/ana</user_url><action>opened</action><text>Bench gone</text>` +
      '<html>&lt;p dir="auto"&gt;Bench gone&lt;/p&gt;</html><client>Test</client>' +
      '</comment></comments></note></osm>',
  );

  clock.time += 60_000;
  const closed = (await call('POST notes/1/close', { tags: { by: 'crew' } })).text;
  const head = ['url', 'reopen_url', 'date_created', 'status', 'date_closed', 'tag'];
  expect(childrenOf(closed, 'note')).toEqual(['id', ...head, 'comments']);
  expect(closed).toContain('<comment_tag k="by" v="crew"/>');
  expect(await json('GET notes/1')).toMatchObject({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [14.5, 46.05] },
    properties: {
      version: 2,
      reopen_url: `${url}/reopen.json`,
      closed_at: '2026-03-04 09:16:00 UTC',
      tags: { survey: 'yes' },
      comments: [{ action: 'opened' }, { action: 'closed', text: '', tags: { by: 'crew' } }],
    },
  });
  expect(await create({ text: 'Untagged' })).not.toHaveProperty('tags');

  const gpx = (await call('GET notes/1.gpx')).text;
  expect(childrenOf(gpx, 'wpt')).toEqual(['time', 'name', 'desc', 'link', 'extensions']);
  expect(childrenOf(gpx, 'extensions')).toEqual(['id', 'version', ...head]);
  const item = elementsOf((await call('GET notes/1.rss')).text).filter((e) => e.parent === 'item');
  expect(Object.fromEntries(item.map(({ name, text }) => [name, text]))).toMatchObject({
    title: 'closed note (near 46.05, 14.5)',
    link: `${BASE}/note/1`,
    guid: url,
    'dc:creator': 'ana',
    pubDate: 'Wed, 04 Mar 2026 09:16:00 +0000',
    'georss:point': '46.0500000 14.5000000',
  });
});

test('the suffix picks the format, then Accept, and a refused format writes nothing', async () => {
  const { call, create, note } = await serveTeam();
  await create();
  for (const [route, accept, expected] of [
    ['GET notes/1', '*/*', 'application/xml'],
    ['GET notes/1', 'text/html, image/gif, *; q=.2, */*; q=.2', 'application/xml'],
    ['GET notes/1', '*/*, application/json', 'application/json'],
    ['GET notes/1', 'application/json;q=0.5, application/xml', 'application/xml'],
    ['GET notes/1.gpx', 'application/json', 'application/gpx+xml'],
    ['GET notes/search.rss', '', 'application/rss+xml'],
    ['GET notes/feed', 'application/json', 'application/rss+xml'],
    ['GET /api/versions.json', '', 'application/json'],
    ['GET /note/1', '', 'application/xml'],
    ['GET /user/ana', '', 'application/xml'],
    ['GET notes/1', 'application/gpx+xml', 406],
    ['GET notes/1.csv', '', 406],
    ['GET notes/feed.json', '', 406],
    ['POST notes/1/close.rss', '', 406],
  ]) {
    const { status, headers } = await call(route, {}, { headers: { accept } });
    expect(status === 200 ? headers['content-type'].split(';')[0] : status, route).toBe(expected);
  }
  expect((await note('GET notes/1')).status).toBe('open');
});

test('the parameter format stands for a suffix, and gives way to one', async () => {
  const { call, create, note } = await serveTeam({ publicUrl: BASE });
  await create();
  const headers = { accept: 'application/xml' };
  const shown = await call('GET notes/1', { format: 'json' }, { headers });
  expect(JSON.parse(shown.text).properties.url).toBe(`${BASE}/api/0.6/notes/1.json`);
  expect((await call('GET notes/1.xml', { format: 'json' })).text).toMatch(/^<\?xml/);
  expect(textsOf((await call('GET notes/search', { format: 'rss' })).text, 'guid')).toEqual([
    `${BASE}/api/0.6/notes/1`,
  ]);
  expect((await call('POST notes/1/close', { format: 'csv' })).status).toBe(406);
  expect((await note('GET notes/1')).status).toBe('open');
  const body = new URLSearchParams({ format: 'json' });
  expect(JSON.parse((await call('POST notes/1/close', {}, { body })).text).type).toBe('Feature');
});

test('users’ text stays text in XML, HTML, CDATA and headers', async () => {
  const { call, create } = await serveTeam();
  const text = '<script>]]> & "é"\r\n🪑\n\n</p>';
  const html =
    '<p dir="auto">&lt;script&gt;]]&gt; &amp; "é"<br />🪑</p><p dir="auto">&lt;/p&gt;</p>';
  const tags = JSON.stringify({ [text]: text, ['__proto__']: 'x' });
  expect(JSON.stringify((await create({ text, tags })).tags)).toBe(tags);
  const xml = (await call('GET notes/1')).text;
  expect([textsOf(xml, 'text'), textsOf(xml, 'html')]).toEqual([[text], [html]]);
  expect(elementsOf(xml).map((e) => e.attributes)).toContainEqual({ k: text, v: text });
  expect(textsOf((await call('GET notes/1.gpx')).text, 'desc')[0]).toContain(html);
  expect(textsOf((await call('GET notes/feed')).text, 'description')[1]).toContain(html);

  expect(await call('GET notes/search', { display_name: 'Žan\r\nX-Set: 1' })).toMatchObject({
    status: 400,
    text: 'User Žan\r\nX-Set: 1 not known',
    headers: {
      error: 'User %C5%BDan%0D%0AX-Set: 1 not known',
      'content-type': 'text/plain; charset=utf-8',
      'x-content-type-options': 'nosniff',
    },
  });
});

test('an imported author keeps their name, and their id never passes for one of ours', async () => {
  const { push, note, ids, call } = await serveTeam();
  const opened = { name: 'Mira', uid: 2, at: Date.UTC(2020, 0) };
  const state = { status: 'open', description: 'Old', lat: 0, lon: 0, tags: [] };
  await push([change([recordToEdit({ id: noteId(1), ...state, opened, events: [] })])]);
  expect((await note('GET notes/1')).comments).toEqual([
    {
      date: '2020-01-01 00:00:00 UTC',
      user: 'Mira',
      source_uid: 2,
      imported_by: 'ana',
      client: 'Test',
      action: 'opened',
      text: 'Old',
      html: '<p dir="auto">Old</p>',
    },
  ]);
  expect(textsOf((await call('GET notes/1')).text, 'uid')).toEqual([]);
  expect(await ids('GET notes/search', { user: 2 })).toEqual([]);
  expect(await ids('GET notes/search', { display_name: 'Mira' })).toEqual([1]);
});
