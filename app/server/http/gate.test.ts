import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test, vi as vitest } from 'vitest';
import { API_ROUTES } from '../osm/routes/all';
import { removeUser, setRole } from '../users/accounts';
import { basic, serveTeam } from './testing/serve';

const NOBODY = { token: null };
const ROUTES = API_ROUTES.map(({ method, path }) => `${method} ${path.replace(/\{\w+\}/g, '1')}`);
const OPEN = ['GET /api/versions', 'GET /api/0.6/capabilities', 'GET /api/capabilities'];
const READS = ROUTES.filter((route) => route.startsWith('GET'));
const NEW_NOTE = { lat: 1, lon: 2, text: 'Hello' };

async function admitted({ call }, token) {
  const routes = [];
  for (const route of ROUTES)
    if (![401, 403].includes((await call(route, {}, { token })).status)) routes.push(route);
  return routes.sort();
}

test.each([
  [{}, OPEN],
  [{ publicRead: true }, READS.filter((route) => !route.endsWith('details'))],
  [{ anonymousNotes: true }, [...OPEN, 'POST /api/0.6/notes']],
])('with %j, a stranger gets only what was opened, and a bad token less', async (flags, open) => {
  const api = await serveTeam(flags);
  expect(await admitted(api, null)).toEqual(open.toSorted());
  expect(await admitted(api, 'revoked')).toEqual(OPEN.toSorted());
  for (const route of ['POST /sync/v1/pull', 'GET /metrics'])
    expect((await api.call(route, {}, NOBODY)).status).toBe(401);
});

test('each role gets its routes, and a new role holds at once', async () => {
  const api = await serveTeam({ anonymousNotes: true });
  expect(await admitted(api, api.vi)).toEqual(READS.toSorted());
  expect(await admitted(api, api.ana)).toEqual(
    ROUTES.filter((route) => !/^DELETE|redact$/.test(route)).sort(),
  );
  await setRole(api.database, 'vi', 'moderator');
  expect(await admitted(api, api.vi)).toEqual(ROUTES.toSorted());
});

test('the author comes from the token alone, and stays after their removal', async () => {
  const { create, note, call, database, ben } = await serveTeam({ anonymousNotes: true });
  const asBen = { headers: { authorization: basic(ben) } };
  await create({ uid: 1, user: 'ana', display_name: 'ana' }, asBen);
  await removeUser(database, 'ben');
  expect((await note('GET notes/1')).comments).toMatchObject([{ uid: 2, user: 'ben' }]);
  const refused = await call('POST notes', NEW_NOTE, asBen);
  expect([refused.status, refused.headers['www-authenticate']]).toEqual([
    401,
    expect.stringMatching(/^Basic realm=/),
  ]);
  const [opening] = (await create({}, NOBODY)).comments;
  expect(Object.keys(opening).sort()).toEqual(['action', 'client', 'date', 'html', 'text']);
});

test('a web page cannot write with a Basic password, but can with a Bearer token', async () => {
  const { call, ana } = await serveTeam();
  const origin = 'https://page.example';
  const post = async (headers) => (await call('POST notes', NEW_NOTE, { headers })).status;
  expect([await post({ origin, authorization: basic(ana) }), await post({ origin })]).toEqual([
    403, 200,
  ]);
  expect(await call('OPTIONS notes/1.json', {}, NOBODY)).toMatchObject({
    status: 204,
    headers: {
      'access-control-allow-origin': '*',
      'access-control-allow-headers': expect.stringContaining('Authorization'),
      'access-control-allow-methods': expect.stringContaining('PUT'),
    },
  });
  expect((await call('GET notes/9')).headers).toMatchObject({
    'access-control-allow-origin': '*',
    'access-control-expose-headers': 'Error, Retry-After',
  });
});

function startPost(url, headers) {
  const pending = request(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
  });
  pending.write(' ');
  const status = once(pending, 'response').then(([reply]) => {
    pending.destroy();
    return reply.statusCode;
  });
  return { pending, status };
}

test('strangers and oversized requests are answered before their bodies arrive', async () => {
  const { url, ana } = await serveTeam();
  for (const path of ['/api/0.6/notes', '/sync/v1/push'])
    expect(await startPost(url + path).status).toBe(401);
  const headers = { authorization: `Bearer ${ana}`, 'content-length': 3 * 2 ** 20 };
  expect(await startPost(`${url}/api/0.6/notes`, headers).status).toBe(413);
});

test('a token revoked while its request arrives writes nothing', async () => {
  const { url, ben, database, rows } = await serveTeam();
  const read = vitest.spyOn(database, 'read');
  const { pending, status } = startPost(`${url}/api/0.6/notes`, { authorization: `Bearer ${ben}` });
  await vitest.waitUntil(() => read.mock.settledResults[0]?.type === 'fulfilled', 10_000);
  await removeUser(database, 'ben');
  pending.end(JSON.stringify(NEW_NOTE));
  expect([await status, await rows('notes')]).toEqual([401, []]);
});

test('rates are kept for each user and each address, and say when to come back', async () => {
  const rates = { userRate: 1, addressRate: 2, anonymousRate: 1 };
  const { call, ben } = await serveTeam({ ...rates, anonymousNotes: true });
  const status = async (...args) => (await call(...args)).status;
  expect(await status('POST notes', NEW_NOTE, NOBODY)).toBe(200);
  expect((await call('POST notes', NEW_NOTE, NOBODY)).text).toContain('1 anonymous notes');
  const posing = { token: 'guess', headers: { 'x-forwarded-for': '192.0.2.1' } };
  expect(await status('GET notes/1', {}, posing)).toBe(429);

  expect(await status('GET notes/1')).toBe(200);
  const { headers, text } = await call('POST /sync/v1/session');
  expect(JSON.parse(text).error.code).toBe('rate-limited');
  expect(headers['retry-after']).toMatch(/^[1-6]\d?$/);
  expect(await status('GET notes/1', {}, { token: ben })).toBe(200);
  expect(await status('GET /healthz', {}, NOBODY)).toBe(200);
});

test('links follow the public URL, else a trusted proxy, and no one else', async () => {
  const headers = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'proxy.example' };
  const link = async (options) => (await (await serveTeam(options)).create({}, { headers })).url;
  expect(await link({})).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await link({ trustProxy: 'loopback' })).toBe('https://proxy.example/api/0.6/notes/1.json');
  expect(await link({ publicUrl: 'https://n.example/a' })).toMatch('https://n.example/a/api/0.6/');
});
