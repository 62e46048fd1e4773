import { expect, test, vi as vitest } from 'vitest';
import { z } from 'zod';
import { SYNC_ROUTES, syncPath } from '../../shared/sync/protocol';
import { basic, serveTeam } from './testing/serve';

test('the log has a JSON line for each request, without tokens or notes’ text', async () => {
  const { app, call, create, log, ana, ben } = await serveTeam({ logLevel: 'info' });
  await create({ text: 'private words', access_token: ana });
  await call('GET notes/1', {}, { headers: { authorization: basic(ben) } });
  await call(`GET /${ana}`, { token: 'misplaced' }, { token: 'mistyped' });
  await call(`GET /api/%zz${ana}`);
  app.log.warn(`A library quotes /notes?token=${ana}`);
  await app.close();
  expect(log.map((line) => JSON.parse(line))).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ level: 'info', route: '/api/0.6/notes', status: 200, user: 'ana' }),
      expect.objectContaining({ method: 'GET', route: '/api/0.6/notes/{id}', user: 'ben' }),
      expect.objectContaining({ route: 'unknown', status: 404 }),
    ]),
  );
  for (const secret of [ana, ben, basic(ben).slice(6), 'private', 'misplaced', 'mistyped'])
    expect(log.join()).not.toContain(secret);
});

test('a viewer can read the metrics', async () => {
  const { call, create, vi } = await serveTeam();
  await create();
  await call('GET notes/7.json');
  expect((await call('GET /metrics', {}, { token: vi })).text.split('\n')).toEqual(
    expect.arrayContaining([
      'cairn_http_requests_total{method="GET",route="/api/0.6/notes/{id}",status="404"} 1',
      'cairn_http_request_duration_seconds_count{method="POST",route="/api/0.6/notes"} 1',
      'cairn_notes 1',
    ]),
  );
});

test('the health check fails while the database does, and logs the cause', async () => {
  const { call, database, log } = await serveTeam();
  vitest.spyOn(database, 'read').mockRejectedValueOnce(new Error('connection lost'));
  expect((await call('GET /healthz')).status).toBe(503);
  expect(log.join()).toContain('connection lost');
  expect((await call('GET /healthz')).status).toBe(200);
});

test('the OpenAPI description has the routes’ parameters, and fits their replies', async () => {
  const { call, json, create } = await serveTeam();
  const { paths } = JSON.parse((await call('GET /openapi.json', {}, { token: null })).text);
  expect(Object.keys(paths)).toEqual(expect.arrayContaining(SYNC_ROUTES.map(syncPath)));
  expect(paths['/api/0.6/notes'].get.parameters).toContainEqual({
    name: 'limit',
    in: 'query',
    required: false,
    schema: { type: 'integer', minimum: 1, maximum: 10_000, default: 100 },
  });
  const schemaOf = ({ content }) => content['application/json'].schema;
  expect(schemaOf(paths['/api/0.6/notes'].post.requestBody).required).toEqual([
    'lat',
    'lon',
    'text',
  ]);
  expect(schemaOf(paths['/api/0.6/notes/{id}'].put.requestBody).required).toEqual(['version']);

  await create({ tags: { a: 'b' } });
  await json('POST notes/1/close', { text: 'Done', tags: { c: 'd' } });
  for (const end of ['search', '{id}', '{id}/history', '{id}/{version}', '{id}/tags']) {
    const path = `/api/0.6/notes/${end}`;
    const reply = await json(`GET ${path.replace(/\{\w+\}/g, '1')}`);
    expect(z.fromJSONSchema(schemaOf(paths[path].get.responses[200])).parse(reply)).toEqual(reply);
  }
});
