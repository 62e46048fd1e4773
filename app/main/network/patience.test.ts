import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { NetworkError, patiently } from './patience';

async function serve(answer) {
  const server = createServer((_, response) => answer(response)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => (server.closeAllConnections(), void server.close()));
  return `http://127.0.0.1:${server.address().port}`;
}

it('passes on a reply with its status and headers', async () => {
  const url = await serve((response) => response.writeHead(206, { etag: 'a' }).end('body'));
  const reply = await patiently(fetch, 30)(url);
  expect([reply.status, reply.headers.get('etag'), await reply.text()]).toEqual([206, 'a', 'body']);
});

it.each([
  ['never begins', () => undefined],
  ['stops half way', (response) => response.write('half')],
  ['breaks off', (response) => response.write('half', () => response.destroy())],
])('fails in words when the reply %s', async (_, answer) => {
  const reading = patiently(fetch, 0.2)(await serve(answer)).then((reply) => reply.text());
  await expect(reading).rejects.toThrow(NetworkError);
});

it('tells a cancelled request from a failed one', async () => {
  const abort = new AbortController();
  const url = await serve(() => abort.abort('cancelled'));
  await expect(patiently(fetch, 30)(url, { signal: abort.signal })).rejects.toBe('cancelled');
});
