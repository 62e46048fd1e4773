import compress from '@fastify/compress';
import fastify, {
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
} from 'fastify';
import { MAX_BODY_BYTES, SYNC_ROUTES, syncPath } from '../../shared/sync/protocol';
import { readServer, type Database } from '../database/database';
import { ServerError } from '../errors';
import { SyncService } from '../sync/service';
import { toServerError, unknownRoute } from './failures';

export interface LogStream {
  write(line: string): void;
}

const tokenOf = (request: FastifyRequest): string =>
  /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';

export async function createApp(database: Database, log?: LogStream): Promise<FastifyInstance> {
  const service = await SyncService.open(database);
  const fail = (
    error: FastifyError | ServerError,
    request: FastifyRequest,
    reply: FastifyReply,
  ): void => {
    const failure = toServerError(error);
    // The route's pattern, not the URL, which could hold a token.
    if (failure.status >= 500)
      request.log.error({ err: error, route: request.routeOptions.url }, failure.code);
    if (failure.code === 'unauthorized') reply.header('www-authenticate', 'Bearer');
    reply.code(failure.status).send(failure.toReply(service.serverId));
  };
  const app = fastify({
    logger: log ? { level: 'warn', stream: log } : false,
    bodyLimit: MAX_BODY_BYTES,
    frameworkErrors: fail,
    return503OnClosing: false,
    // The schemas judge such members, so that one odd change does not fail a whole push.
    onProtoPoisoning: 'ignore',
    onConstructorPoisoning: 'ignore',
  });
  app.setErrorHandler(fail);
  await app.register(compress, {
    encodings: ['gzip'],
    requestEncodings: ['gzip'],
    zlibOptions: { level: 1 },
  });

  let closing = false;
  app.addHook('preClose', (done) => {
    closing = true;
    service.stopWaiting();
    done();
  });
  app.addHook('onRequest', (request, _reply, done) => {
    if (closing) done(new ServerError('unavailable', 'The server is shutting down.'));
    else done(request.is404 ? unknownRoute(request.url) : undefined);
  });
  app.addHook('onSend', async (_request, reply) => {
    reply.header('cache-control', 'no-store');
    // A connection kept alive after its last reply would hold up the shutdown.
    if (closing) reply.header('connection', 'close');
  });

  app.get('/healthz', async () => {
    await database.read(readServer);
    return { status: 'ok' };
  });
  addSyncRoutes(app, service);
  return app;
}

function addSyncRoutes(app: FastifyInstance, service: SyncService): void {
  // Before the body is read, so that a stranger cannot make the server unpack and parse one.
  const onRequest = async (request: FastifyRequest): Promise<void> => {
    await service.session(tokenOf(request));
  };
  for (const route of SYNC_ROUTES)
    app.post(syncPath(route), { onRequest }, async (request, reply) => {
      const gone = new AbortController();
      reply.raw.once('close', () => gone.abort());
      const json = await service.answer(route, tokenOf(request), request.body, gone.signal);
      return reply.type('application/json').send(json);
    });
}
