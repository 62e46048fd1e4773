import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import manifest from '../../../package.json' with { type: 'json' };
import { editSchema } from '../../shared/changes/schema';
import { wirePageSchema } from '../../shared/sync/page';
import * as sync from '../../shared/sync/protocol';
import { templatesReplySchema, templatesRequestSchema } from '../../shared/templates/template';
import { MAP_ROUTES } from '../maps/routes';
import { MEDIA_TYPES } from '../osm/request/format';
import type { ApiRoute } from '../osm/route';
import { API_ROUTES } from '../osm/routes/all';
import { PHOTO_ROUTES } from '../photos/routes';
import type { Access } from './gate';
import type { PlainRoute } from './plain-route';

type Schema = z.core.JSONSchema.JSONSchema;
type Operation = readonly [path: string, method: string, description: object];

const BODY_TYPES = ['application/x-www-form-urlencoded', 'multipart/form-data', 'application/json'];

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
  templates: [
    'Change some of the team’s templates, and read them all',
    templatesRequestSchema,
    templatesReplySchema,
  ],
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
  const body = Object.fromEntries(BODY_TYPES.map((type) => [type, { schema }]));
  const format = { name: 'format', in: 'query', required: false, schema: { enum: route.formats } };
  return [
    route.path,
    route.method.toLowerCase(),
    {
      operationId: route.name,
      tags: ['Notes API'],
      summary: route.summary,
      ...access(route.access),
      parameters: [...parameters, format],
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

const OPERATIONS: readonly PlainRoute[] = [
  {
    path: '/healthz',
    name: 'health',
    summary: 'Check that the database can be read',
    access: 'open',
    gives: 'application/json',
    errors: [503],
  },
  {
    path: '/metrics',
    name: 'metrics',
    summary: 'Read Prometheus metrics',
    access: 'user',
    gives: 'text/plain',
    errors: [401, 429],
  },
  {
    path: '/openapi.json',
    name: 'openapi',
    summary: 'Read this description',
    access: 'open',
    gives: 'application/json',
    errors: [429],
  },
];

const contentOf = (body: PlainRoute['gives']): object =>
  typeof body === 'string' ? { [body]: {} } : json(toSchema(body));

const describePlainRoutes = (tag: string, routes: readonly PlainRoute[]): Operation[] =>
  routes.map(({ path, method = 'GET', name, summary, query = [], takes, gives, ...route }) => [
    path,
    method.toLowerCase(),
    {
      operationId: name,
      tags: [tag],
      summary,
      ...access(route.access),
      parameters: [...(path.match(/(?<=\{)\w+/g) ?? []), ...query].map((parameter) => ({
        name: parameter,
        in: query.includes(parameter) ? 'query' : 'path',
        required: true,
        schema: { type: 'string' },
      })),
      requestBody: takes && { required: true, content: contentOf(takes) },
      responses: responses(contentOf(gives), route.errors, SYNC_ERROR),
    },
  ]);

/** OpenAPI 3.1, from the schemas that check the requests. */
export function describeApi(url = '/'): object {
  const paths: Record<string, object> = {};
  for (const [path, method, description] of [
    ...API_ROUTES.map(describeApiRoute),
    ...sync.SYNC_ROUTES.map(describeSyncRoute),
    ...describePlainRoutes('Photos', PHOTO_ROUTES),
    ...describePlainRoutes('Maps', MAP_ROUTES),
    ...describePlainRoutes('Operations', OPERATIONS),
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
