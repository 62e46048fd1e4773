import type { Socket } from 'node:net';
import compress from '@fastify/compress';
import fastify, {
  LogController,
  type FastifyError,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
  type FastifyServerOptions,
} from 'fastify';
import { MAX_BODY_BYTES } from '../../shared/sync/protocol';
import { readServer, type Database } from '../database/database';
import { systemEnvironment, type Environment } from '../environment';
import { ServerError } from '../errors';
import { addMapRoutes, type MapOptions } from '../maps/routes';
import { addNotesApi } from '../osm/api';
import { withoutSuffix } from '../osm/request/format';
import { addPhotoRoutes } from '../photos/routes';
import { SyncService } from '../sync/service';
import { failureHandler, isApiUrl, unknownRoute } from './failures';
import { Gate, type AccessOptions } from './gate';
import { MAX_HEADER_BYTES, MAX_REQUEST_SECONDS } from './limits';
import { loggerFor, logRequest, type LogOptions } from './log';
import { Metrics } from './metrics';
import { describeApi } from './openapi';
import { addSyncRoutes } from './sync-routes';

export interface AppOptions extends AccessOptions, LogOptions, MapOptions {
  readonly publicUrl?: string;
  /** The proxies whose X-Forwarded headers are believed: addresses or ranges, with commas between. */
  readonly trustProxy?: string;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
  readonly environment?: Environment;
}

const COMMON_HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
};

const CORS_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': 'Error, Retry-After',
};

export async function createApp(
  database: Database,
  options: AppOptions = {},
): Promise<FastifyInstance> {
  const { environment = systemEnvironment, publicUrl } = options;
  const service = await SyncService.open(database, environment);
  const gate = new Gate(database, options);
  const metrics = new Metrics(database);
  const app = createFastify(options, service.serverId);
  await app.register(compress, {
    encodings: ['gzip'],
    requestEncodings: ['gzip'],
    zlibOptions: { level: 1 },
  });

  let closing = false;
  app.decorateRequest('user', null);
  app.addHook('preClose', (done) => {
    closing = true;
    service.stopWaiting();
    done();
  });
  app.addHook('onRequest', (request, _reply, done) => {
    if (closing) done(new ServerError('unavailable', 'The server is shutting down.'));
    else done(request.is404 ? unknownRoute(request.url) : undefined);
  });
  app.addHook('onSend', async (request, reply) => {
    for (const [name, value] of Object.entries(COMMON_HEADERS))
      if (!reply.hasHeader(name)) reply.header(name, value);
    if (isApiUrl(request.url) || request.url === '/openapi.json') reply.headers(CORS_HEADERS);
    // A connection kept alive after its last reply would hold up the shutdown.
    if (closing) reply.header('connection', 'close');
  });
  app.addHook('onResponse', (request, reply, done) => {
    metrics.observe(request, reply);
    logRequest(request, reply);
    done();
  });

  app.get('/healthz', () => checkHealth(database));
  app.get('/metrics', { onRequest: gate.guard('user') }, (_request, reply) => metrics.send(reply));
  let description: object | undefined;
  app.get('/openapi.json', { onRequest: gate.guard('open') }, () => {
    return (description ??= describeApi(publicUrl));
  });
  addSyncRoutes(app, service, gate, metrics);
  await addPhotoRoutes(app, gate, { database, environment });
  await addMapRoutes(app, gate, options);
  await addNotesApi(app, gate, { database, environment, publicUrl });
  return app;
}

/** For a request that Node itself could not take in, so that there is no route to answer it. */
function answerUnreadable({ code }: { code: string }, socket: Socket): void {
  const [status, message] = UNREADABLE[code] ?? [
    '400 Bad Request',
    'The request is not valid HTTP.',
  ];
  const headers = `Error: ${message}\r\nContent-Type: text/plain\r\nContent-Length: ${message.length}\r\nConnection: close`;
  if (socket.writable) socket.write(`HTTP/1.1 ${status}\r\n${headers}\r\n\r\n${message}`);
  socket.destroy();
}

const UNREADABLE: Partial<Record<string, [status: string, message: string]>> = {
  HPE_HEADER_OVERFLOW: [
    '431 Request Header Fields Too Large',
    `The URL and headers are over ${MAX_HEADER_BYTES / 1024} KiB. Send the text in a form body.`,
  ],
  ERR_HTTP_REQUEST_TIMEOUT: [
    '408 Request Timeout',
    'The request took too long to arrive. Send it again.',
  ],
};

function createFastify(options: AppOptions, serverId: string): FastifyInstance {
  const fail = failureHandler(serverId);
  const settings = {
    logger: loggerFor(options),
    logController: new LogController({ disableRequestLogging: true }),
    trustProxy: options.trustProxy,
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: MAX_REQUEST_SECONDS * 1000,
    rewriteUrl: ({ url = '/' }: { url?: string }) => (isApiUrl(url) ? withoutSuffix(url) : url),
    frameworkErrors: (error: FastifyError, request: FastifyRequest, reply: FastifyReply) =>
      fail(error, request, reply.headers(COMMON_HEADERS)),
    clientErrorHandler: answerUnreadable,
    return503OnClosing: false,
    // The schemas judge such members, so that one odd change does not fail a whole push.
    onProtoPoisoning: 'ignore',
    onConstructorPoisoning: 'ignore',
  } satisfies FastifyServerOptions;
  const http = { maxHeaderSize: MAX_HEADER_BYTES };
  const app: FastifyInstance = options.tls
    ? fastify({ ...settings, https: { ...http, ...options.tls } })
    : fastify({ ...settings, http });
  return app.setErrorHandler(fail);
}

async function checkHealth(database: Database): Promise<{ status: 'ok' }> {
  try {
    await database.read(readServer);
    return { status: 'ok' };
  } catch (cause) {
    throw new ServerError('unavailable', 'The server cannot read its database.', { cause });
  }
}
