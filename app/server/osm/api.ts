import type { FastifyInstance, FastifyRequest } from 'fastify';
import { cleanText, MAX_TAG_LENGTH, truncate } from '../../shared/notes/text';
import type { Database } from '../database/database';
import type { Environment } from '../environment';
import { tokenOf, type Gate } from '../http/gate';
import { MAX_API_BODY_BYTES } from '../http/limits';
import { Links } from './reply/links';
import { MEDIA_TYPES, namedFormat } from './request/format';
import { readParameters } from './request/parameters';
import { API_ROUTES } from './routes/all';

interface ApiOptions {
  readonly database: Database;
  readonly environment: Environment;
  readonly publicUrl?: string;
}

const PREFLIGHT_HEADERS = {
  'access-control-allow-methods': 'GET, POST, PUT, DELETE',
  'access-control-allow-headers': 'Authorization, *',
  'access-control-max-age': 7200,
};

/** Node reads a header's bytes as Latin-1, and clients write them as UTF-8. */
function clientOf(request: FastifyRequest): string {
  const agent = Buffer.from(request.headers['user-agent'] ?? '', 'latin1').toString();
  return truncate(cleanText(agent), MAX_TAG_LENGTH) || 'Notes API';
}

/** OpenStreetMap's Notes API 0.6, with tags and versions. docs/api.md explains it. */
export async function addNotesApi(
  app: FastifyInstance,
  gate: Gate,
  { database, environment, publicUrl }: ApiOptions,
): Promise<void> {
  const baseOf = (request: FastifyRequest): string =>
    publicUrl ?? cleanText(`${request.protocol}://${request.host}`);

  // In a scope of its own, so that the sync routes keep their JSON parser.
  await app.register((api, _options, done) => {
    api.removeAllContentTypeParsers();
    api.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, next) =>
      next(null, body),
    );
    for (const route of API_ROUTES)
      api.route({
        method: route.method,
        url: route.path.replace(/\{(\w+)\}/g, ':$1(^\\d{1,15}$)'),
        bodyLimit: MAX_API_BODY_BYTES,
        onRequest: gate.guard(route.access),
        handler: async (request, reply) => {
          const parameters = await readParameters(request);
          const named = namedFormat(request.originalUrl, parameters);
          const question = { parameters, named, accept: request.headers.accept };
          const [format, body] = await route.answer(question, {
            database,
            environment,
            access: route.access,
            user: request.user,
            token: tokenOf(request),
            client: clientOf(request),
            links: new Links(baseOf(request), named),
          });
          return reply.type(`${MEDIA_TYPES[format]}; charset=utf-8`).send(body);
        },
      });
    done();
  });

  app.options('/api/*', { bodyLimit: 1 }, (_request, reply) =>
    reply.code(204).headers(PREFLIGHT_HEADERS).send(),
  );
  // Replies link to the pages of openstreetmap.org's website, which Cairn does not have.
  app.get<{ Params: { id: string } }>('/note/:id(^\\d+$)', (request, reply) =>
    reply.redirect(`../api/0.6/notes/${request.params.id}`),
  );
  app.get<{ Params: { name: string } }>('/user/:name', (request, reply) => {
    const query = new URLSearchParams({ display_name: request.params.name, closed: '-1' });
    return reply.redirect(`../api/0.6/notes/search?${query.toString()}`);
  });
}
