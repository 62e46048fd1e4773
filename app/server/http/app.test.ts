import { gzipSync } from 'node:zlib';
import { sql } from 'kysely';
import { expect, onTestFinished, test, vi } from 'vitest';
import { wirePageSchema } from '../../shared/sync/page';
import { errorReplySchema, MAX_BODY_BYTES, syncPath } from '../../shared/sync/protocol';
import { SyncService } from '../sync/service';
import { change, creation, creations } from '../testing/fixtures';
import { removeUser } from '../users/accounts';
import { serveTeam } from './testing/serve';

const GZIP = { 'content-encoding': 'gzip' };
const START = '{"checkpoint":null}';
const pushOf = (...changes) => JSON.stringify({ checkpoint: null, changes });

async function serve() {
  const team = await serveTeam();
  const post = (path, body, headers = {}, signal = undefined) =>
    fetch(team.url + path, {
      method: 'POST',
      body,
      signal,
      headers: {
        authorization: `Bearer ${team.ana}`,
        'content-type': 'application/json',
        ...headers,
      },
    });
  return { ...team, post };
}

async function startWaiting(post, signal) {
  const wait = vi.spyOn(SyncService.prototype, 'wait');
  onTestFinished(() => wait.mockRestore());
  const reply = post(syncPath('wait'), START, {}, signal);
  await vi.waitUntil(() => wait.mock.calls.length > 0, 4000);
  return { reply, ended: wait.mock.results[0].value };
}

test('a gzipped push wakes a waiter, and comes back in a gzipped page', async () => {
  const { post, url, service } = await serve();
  expect(await (await fetch(`${url}/healthz`)).json()).toEqual({ status: 'ok' });
  expect(await (await post(syncPath('session'), '{}')).json()).toEqual({
    server: service.serverId,
    user: { name: 'ana', role: 'editor' },
  });
  const { reply } = await startWaiting(post);
  expect((await post(syncPath('push'), gzipSync(pushOf(change(creations(50)))), GZIP)).status).toBe(
    200,
  );
  expect(await (await reply).json()).toEqual({ changed: true });
  const pulled = await post(syncPath('pull'), START);
  expect(pulled.headers.get('content-encoding')).toBe('gzip');
  expect(wirePageSchema.parse(await pulled.json()).notes).toHaveLength(50);
});

test('a member named __proto__ does not fail the other changes', async () => {
  const { post } = await serve();
  const reply = await post(
    syncPath('push'),
    pushOf(change([JSON.parse('{"__proto__":{}}')]), change([creation(1)])),
  );
  expect((await reply.json()).results).toMatchObject([
    { outcome: 'refused' },
    { outcome: 'applied' },
  ]);
});

const PULL = syncPath('pull');
test.each([
  ['no token', PULL, START, { authorization: '' }, 401, 'unauthorized'],
  ['an unknown token', PULL, '{', { authorization: 'Bearer nope' }, 401, 'unauthorized'],
  ['broken JSON', PULL, '{', {}, 400, 'invalid'],
  ['broken gzip', PULL, START, GZIP, 400, 'invalid'],
  ['an unknown encoding', PULL, START, { 'content-encoding': 'lzma' }, 400, 'invalid'],
  ['another media type', PULL, START, { 'content-type': 'text/xml' }, 400, 'invalid'],
  ['too high a limit', PULL, '{"checkpoint":null,"limit":2001}', {}, 400, 'invalid'],
  [
    'too much once unpacked',
    PULL,
    gzipSync(Buffer.alloc(MAX_BODY_BYTES + 1, ' ')),
    GZIP,
    413,
    'too-large',
  ],
  [
    'a foreign checkpoint',
    PULL,
    '{"checkpoint":{"server":"x","seq":0,"mark":""}}',
    {},
    409,
    'different-server',
  ],
  ['a later protocol', '/sync/v2/pull', 'anything', {}, 426, 'unsupported-protocol'],
  ['an unknown route', '/sync/v1/other', START, {}, 404, 'not-found'],
  ['a broken URL', '/sync/%zz', START, {}, 400, 'invalid'],
])('%s gets an error of the protocol', async (_name, path, body, headers, status, code) => {
  const { post, service } = await serve();
  const reply = await post(path, body, headers);
  const { error } = errorReplySchema.parse(await reply.json());
  expect([reply.status, error.code, error.server]).toEqual([status, code, service.serverId]);
  expect(error.protocols).toEqual(status === 426 ? [1] : undefined);
});

test('an unexpected failure is logged without the token, and not shown to the caller', async () => {
  const { post, database, log, ana } = await serve();
  await database.write((db) => sql`drop table staged_parts`.execute(db));
  const reply = await post(`${syncPath('push')}?token=${ana}`, pushOf());
  expect(reply.status).toBe(500);
  expect(await reply.text()).not.toContain('staged_parts');
  expect(log.join()).toContain('staged_parts');
  expect(log.join()).not.toContain(ana);
});

test('a wait ends on disconnect', async () => {
  const { post } = await serve();
  const caller = new AbortController();
  const { reply, ended } = await startWaiting(post, caller.signal);
  caller.abort();
  await expect(reply).rejects.toThrow(/abort/);
  expect(await ended).toEqual({ changed: false });
});

test('a shutdown answers those who wait', async () => {
  const { post, app } = await serve();
  const { reply } = await startWaiting(post);
  await app.close();
  expect(await (await reply).json()).toEqual({ changed: false });
});

test('a write through the Notes API wakes a waiter, and is pulled like any other', async () => {
  const { post, create, pull } = await serve();
  const { reply } = await startWaiting(post);
  await create({ text: 'Live' }, { headers: { 'user-agent': 'Survey 1.0' } });
  expect(await (await reply).json()).toEqual({ changed: true });
  expect((await pull()).notes).toMatchObject([
    { description: 'Live', history: [{ stamp: { author: 'ana', client: 'Survey 1.0' } }] },
  ]);
});

test('a wait counts as a live client, and ends when its user is removed', async () => {
  const { post, call, database, ben } = await serve();
  const { reply } = await startWaiting(post);
  expect((await call('GET /metrics', {}, { token: ben })).text).toContain('cairn_live_clients 1');
  await removeUser(database, 'ana');
  expect((await reply).status).toBe(401);
  expect((await call('GET /metrics', {}, { token: ben })).text).toContain('cairn_live_clients 0');
});
