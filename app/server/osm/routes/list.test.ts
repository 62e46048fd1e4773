import { expect, test } from 'vitest';
import { NOW, serveTeam, textsOf } from '../../http/testing/serve';
import { change, creations } from '../../testing/fixtures';

const DAY = 86_400_000;
const bbox = '14,46,15,47';

/** Note n was made on day n - 1. Note 2 was closed on day 4, and ben commented on 1 on day 5. */
async function serveNotes() {
  const api = await serveTeam();
  for (const step of [
    () => api.create({ text: 'Broken benches', tags: { kind: 'bench', sum: 'a=b' } }),
    () => api.create({ text: 'Gate locked', tags: { kind: 'gate' } }),
    () => api.create({ text: 'On the edge', lat: 47, lon: 15 }),
    () => api.create({ text: 'Far away', lat: 0, lon: 0 }),
    () => api.note('POST notes/2/close'),
    () => api.note('POST notes/1/comment', { text: 'Painted' }, { token: api.ben }),
  ]) {
    await step();
    api.clock.time += DAY;
  }
  return api;
}

test('a list goes by box, tags, closing time and limit', async () => {
  const { ids, clock } = await serveNotes();
  for (const [params, expected] of [
    [{ bbox }, [1, 2, 3]],
    [{ l: 14, b: 46, r: 15, t: 47 }, [1, 2, 3]],
    [{ bbox: 'x,x,1,1' }, [4]],
    [{ bbox: '-500,0,500,0.01' }, [4]],
    [{ bbox, limit: 2 }, [1, 2]],
    [{ bbox, closed: 0 }, [1, 3]],
    [{ bbox, closed: 1 }, [1, 3]],
    [{ bbox, tag: 'kind' }, [1, 2]],
    [{ bbox, tag: 'kind=gate' }, [2]],
    [{ bbox, tag: ['kind', 'sum=a=b'] }, [1]],
  ])
    expect(await ids('GET notes', params), JSON.stringify(params)).toEqual(expected);
  clock.time = NOW + 11 * DAY + 1;
  expect(await ids('GET notes', { bbox })).toEqual([1, 3]);
  expect(await ids('GET notes', { bbox, closed: -1 })).toEqual([1, 2, 3]);
});

test('a search goes by words, person and time, in either order', async () => {
  const { ids } = await serveNotes();
  for (const [params, expected] of [
    [{ q: '' }, [1, 2, 4, 3]],
    [{ q: 'bench' }, [1]],
    [{ q: 'bench painted' }, []],
    [{ q: '\0"*' }, []],
    [{ user: 2 }, [1]],
    [{ display_name: 'mo', user: 2 }, []],
    [{ bbox, tag: 'kind=gate' }, [2]],
    [{ sort: 'created_at', order: 'oldest' }, [1, 2, 3, 4]],
    [{ from: '2026-03-06T09:15:00Z' }, [4, 3]],
    [{ from: '2026-03-08', sort: 'updated_at' }, [1, 2]],
    [{ from: '5 March 2026', to: '2026-03-06 09:15:00 UTC' }, [2, 3]],
    [{ from: '01.01.2010', to: '05.03.2026 09:15' }, [1, 2]],
    [{ 'tag[]': 'kind=gate' }, [2]],
    [{ 'tag[kind]': 'gate' }, [2]],
    [{ to: '2000-01-01' }, [1, 2, 4, 3]],
  ])
    expect(await ids('GET notes/search', params), JSON.stringify(params)).toEqual(expected);
});

test('a list has 100 notes unless asked for more', async () => {
  const { ids, push } = await serveTeam();
  await push([change(creations(101))]);
  expect(await ids('GET notes', { bbox })).toHaveLength(100);
  expect(await ids('GET notes', { bbox, limit: 10_000 })).toHaveLength(101);
});

test('the feed has the newest entries, however many notes were edited since', async () => {
  const { call, note } = await serveNotes();
  for (const id of [3, 4]) await note(`PUT notes/${id}`, { version: 1, tags: { seen: 'yes' } });
  const titles = async (params) =>
    textsOf((await call('GET notes/feed', params)).text, 'title')
      .slice(1)
      .map((title) => title.split(' (')[0]);
  expect(await titles({ limit: 2 })).toEqual(['new comment', 'closed note']);
  expect(await titles({ bbox, closed: 0 })).toEqual(['new comment', 'new note', 'new note']);
  expect(new Set(textsOf((await call('GET notes/feed')).text, 'guid')).size).toBe(6);
});

test('bad parameters get 400, with the cause in the body and the Error header', async () => {
  const { call } = await serveTeam();
  for (const [route, params, cause] of [
    ['notes', {}, 'bbox is required'],
    ['notes', { bbox: '1,2,3' }, 'west,south,east,north'],
    ['notes', { bbox: '179,0,-179,1' }, 'antimeridian'],
    ['notes', { bbox: '0,1,1,0' }, 'south edge'],
    ['notes/feed', { bbox: '0,0,5,5.1' }, 'maximum bbox size is 25'],
    ['notes', { bbox, limit: 0 }, 'limit must be a whole number from 1 to 10000'],
    ['notes', { bbox, limit: 10_001 }, 'limit must be a whole number from 1 to 10000'],
    ['notes', { bbox, limit: 'many' }, 'limit must be a whole number from 1 to 10000'],
    ['notes/search', { 'closed[toString]': 1 }, 'closed must be a number of days'],
    ['notes/search', { 'q[]': 'bench' }, 'q must be text'],
    ['notes/search', { from: '2026-02-30' }, 'from is not a time'],
    ['notes/search', { display_name: 'nobody' }, 'User nobody not known'],
    ['notes/search', { user: 99 }, 'User 99 not known'],
  ]) {
    const { status, text, headers } = await call(`GET ${route}`, params);
    expect([status, text, headers.error]).toEqual([400, expect.stringContaining(cause), text]);
  }
});
