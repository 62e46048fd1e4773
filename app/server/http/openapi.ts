import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import manifest from '../../../package.json' with { type: 'json' };
import { editSchema } from '../../shared/changes/schema';
import { wirePageSchema } from '../../shared/sync/page';
import * as sync from '../../shared/sync/protocol';
import { MEDIA_TYPES } from '../osm/request/format';
import type { ApiRoute } from '../osm/route';
import { API_ROUTES } from '../osm/routes/all';
import type { Access } from './gate';

type Schema = z.core.JSONSchema.JSONSchema;
type Operation = readonly [path: string, method: string, description: object];

const SYNC: Record<sync.SyncRoute, [summary: string, request: z.ZodType, reply: z.ZodType]> = {
  session: ['Say who the token belongs to', z.object({}), sync.sessionReplySchema],
  push: [
    'Apply changes, each at most once. A change is a Change, and its edits are a list of Edit',
    sync.pushRequestSchema,
    sync.pushReplySchema,
  ],
  part: [
    'Send a list of Edit ahead, as part of a large change',
    sync.partRequestSchema,
    sync.partReplySchema,
  ],
  pull: ['Read the notes updated after a checkpoint', sync.pullRequestSchema, wirePageSchema],
  wait: ['Wait for news after a checkpoint', sync.waitRequestSchema, sync.waitReplySchema],
};

const WHO: Record<Access, string> = {
  open: 'Needs no token.',
  read: 'Needs a token, unless the server runs with --public-read.',
  create: 'Needs an editor or a moderator, or no token if the server runs with --anonymous-notes.',
  user: 'Needs a token.',
  editor: 'Needs an editor or a moderator.',
  moderator: 'Needs a moderator.',
};

function access(level: Access): object {
  const tokens = level === 'open' ? [] : [{ bearer: [] }, { basic: [] }];
  const isOptional = level === 'read' || level === 'create';
  return { description: WHO[level], security: isOptional ? [...tokens, {}] : tokens };
}

function toSchema(schema: z.ZodType): Schema {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io: 'input' });
  return rest;
}

const json = (schema: Schema): object => ({ 'application/json': { schema } });
const TEXT = { 'text/plain': { schema: { type: 'string' } } };
const SYNC_ERROR = json({ $ref: '#/components/schemas/Error' });

function responses(success: object, statuses: readonly number[], failure: object): object {
  const failures = statuses.map((status): [number, object] => [
    status,
    { description: STATUS_CODES[status], content: failure },
  ]);
  return { 200: { description: 'OK', content: success }, ...Object.fromEntries(failures) };
}

function describeApiRoute(route: ApiRoute): Operation {
  const { properties = {}, required = [] } = toSchema(route.params);
  const isInPath = (name: string): boolean => route.path.includes(`{${name}}`);
  const parameters = Object.entries(properties).map(([name, schema]) => ({
    name,
    in: isInPath(name) ? 'path' : 'query',
    // A write's parameters may come in its body instead.
    required: isInPath(name) || (route.method === 'GET' && required.includes(name)),
    schema,
  }));
  const schema = {
    type: 'object',
    properties: Object.fromEntries(Object.entries(properties).filter(([name]) => !isInPath(name))),
    required: required.filter((name) => !isInPath(name)),
  };
  const content = route.formats.map((format): [string, object] => [
    MEDIA_TYPES[format],
    format === 'json' && route.reply ? { schema: toSchema(route.reply) } : {},
  ]);
  const statuses = [...route.errors, 406, 429, ...(route.access === 'open' ? [] : [401])];
  const hasBody = route.method === 'POST' || route.method === 'PUT';
  const body = { 'application/x-www-form-urlencoded': { schema }, 'application/json': { schema } };
  return [
    route.path,
    route.method.toLowerCase(),
    {
      operationId: route.name,
      tags: ['Notes API'],
      summary: route.summary,
      ...access(route.access),
      parameters,
      requestBody: hasBody ? { content: body } : undefined,
      responses: responses(Object.fromEntries(content), statuses, TEXT),
    },
  ];
}

function describeSyncRoute(route: sync.SyncRoute): Operation {
  const [summary, request, reply] = SYNC[route];
  const statuses = Object.values(sync.ERROR_STATUSES);
  return [
    sync.syncPath(route),
    'post',
    {
      operationId: route,
      tags: ['Sync'],
      summary,
      ...access('user'),
      requestBody: { required: true, content: json(toSchema(request)) },
      responses: responses(json(toSchema(reply)), statuses, SYNC_ERROR),
    },
  ];
}

function describeOperations(): Operation[] {
  const anObject = json({ type: 'object' });
  const routes = [
    ['/healthz', 'health', 'Check that the database can be read', 'open', anObject, [503]],
    ['/metrics', 'metrics', 'Read Prometheus metrics', 'user', TEXT, [401, 429]],
    ['/openapi.json', 'openapi', 'Read this description', 'open', anObject, [429]],
  ] as const;
  return routes.map(([path, operationId, summary, level, content, statuses]) => [
    path,
    'get',
    {
      operationId,
      tags: ['Operations'],
      summary,
      ...access(level),
      responses: responses(content, statuses, SYNC_ERROR),
    },
  ]);
}

/** OpenAPI 3.1, from the schemas that check the requests. */
export function describeApi(url = '/'): object {
  const paths: Record<string, object> = {};
  for (const [path, method, description] of [
    ...API_ROUTES.map(describeApiRoute),
    ...sync.SYNC_ROUTES.map(describeSyncRoute),
    ...describeOperations(),
  ])
    paths[path] = { ...paths[path], [method]: description };
  return {
    openapi: '3.1.0',
    info: {
      title: 'Cairn server',
      version: manifest.version,
      description:
        'Paths under /api take a suffix that picks the format: .xml, .json, .gpx or .rss. Without one, Accept picks XML or JSON.',
    },
    servers: [{ url }],
    paths,
    components: {
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer' },
        basic: { type: 'http', scheme: 'basic', description: 'The token is the password.' },
      },
      schemas: {
        Change: toSchema(sync.pushedChangeSchema),
        Edit: toSchema(editSchema),
        Error: toSchema(sync.errorReplySchema),
      },
    },
  };
}
