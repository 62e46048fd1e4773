import { gunzipSync } from 'node:zlib';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { createSend } from './exchange';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function start(route, body = '{}', signal) {
  return new Promise((resolve) => {
    const transport = (post, reply) => {
      const link = { post, reply, result, bytes: 0, abort: vi.fn(), sent: () => link.bytes };
      resolve(link);
      return link;
    };
    const result = createSend(transport, 30, 100)(
      { url: 'http://127.0.0.1', token: 'secret' },
      route,
      body,
      signal,
    );
  });
}

it('compresses only large bodies', async () => {
  const large = JSON.stringify('x'.repeat(2000));
  const { post } = await start('push', large);
  expect(post.headers).toMatchObject({
    'content-encoding': 'gzip',
    authorization: 'Bearer secret',
  });
  expect(gunzipSync(post.body).toString()).toBe(large);
  expect((await start('push')).post.body.toString()).toBe('{}');
});

it.each([
  ['pull', 30],
  ['wait', 55],
  ['push', 60],
])('gives up on a silent %s after %i s', async (route, seconds) => {
  const link = await start(route);
  vi.advanceTimersByTime(seconds * 1000 - 1);
  expect(link.abort).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  expect(link.abort).toHaveBeenCalled();
  expect((await link.result).kind).toBe('unreachable');
});

it('lets a slow transfer finish while it moves', async () => {
  const link = await start('part');
  for (; link.bytes < 5; link.bytes++) vi.advanceTimersByTime(20_000);
  link.reply.status(200);
  for (const byte of Buffer.from('"éé"')) {
    vi.advanceTimersByTime(20_000);
    link.reply.data(Buffer.of(byte));
  }
  link.reply.end();
  expect(await link.result).toEqual({ kind: 'reply', status: 200, body: '"éé"' });
});

it('stops at the size cap, and when cancelled', async () => {
  const large = await start('pull');
  large.reply.data(Buffer.alloc(101));
  expect((await large.result).kind).toBe('blocked');
  const controller = new AbortController();
  const cancelled = await start('wait', '{}', controller.signal);
  controller.abort();
  expect((await cancelled.result).reason).toContain('cancelled');
  expect(cancelled.abort).toHaveBeenCalled();
});

it('keeps an echoed token out of the reply', async () => {
  const { reply, result } = await start('pull');
  reply.status(200);
  reply.data(Buffer.from('<p>Bearer secret'));
  reply.end();
  expect((await result).body).toBe('<p>Bearer …');
});

it.each([
  ['ERR_CERT_AUTHORITY_INVALID', 'blocked'],
  ['ERR_CONNECTION_REFUSED', 'unreachable'],
])('takes %s as %s', async (code, kind) => {
  const { reply, result } = await start('pull');
  reply.error(new Error(`net::${code}`));
  expect((await result).kind).toBe(kind);
});
