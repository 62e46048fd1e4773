import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { cleanText, truncate } from '../../shared/notes/text';
import { MAX_PIECE_BYTES, photoPath } from '../../shared/photos/protocol';
import { MAX_BODY_BYTES, PROTOCOL } from '../../shared/sync/protocol';
import { ApiError, RateError, ServerError } from '../errors';
import { MAX_API_BODY_BYTES } from './limits';
import { routeOf } from './log';

type Failure = FastifyError | ServerError | ApiError;

export const isApiUrl = (url: string): boolean => url.startsWith('/api/');

/** Gives any failure a code of the protocol. The details of an unexpected one stay in the log. */
function toServerError(error: FastifyError | ServerError, url: string): ServerError {
  if (error instanceof ServerError) return error;
  const status = error.statusCode ?? 500;
  if (status === 413 && url.startsWith(photoPath('')))
    return new ServerError(
      'too-large',
      `The piece is larger than ${MAX_PIECE_BYTES / 2 ** 20} MiB. Send the photo in smaller pieces.`,
    );
  if (status === 413)
    return new ServerError(
      'too-large',
      isApiUrl(url)
        ? `The request is larger than ${MAX_API_BODY_BYTES / 2 ** 20} MiB. Send less text or fewer tags.`
        : `The request is larger than ${MAX_BODY_BYTES / 2 ** 20} MiB. Send a large change in parts.`,
    );
  if (status < 500)
    return new ServerError('invalid', `The request cannot be read: ${error.message}`);
  return new ServerError('internal', 'The server failed. Its log has the cause.');
}

/** A header is one line of ASCII, so anything else is percent-encoded. */
const toHeader = (message: string): string =>
  cleanText(truncate(message, 300))
    .replace(/[“”]/g, '"')
    .replaceAll('’', "'")
    .replace(/[^\x20-\x7E]+/g, encodeURIComponent);

/** The Notes API answers in plain text, as OpenStreetMap does; all else in the sync protocol's JSON. */
export function failureHandler(
  serverId: string,
): (error: Failure, request: FastifyRequest, reply: FastifyReply) => void {
  return (error, request, reply) => {
    const failure = error instanceof ApiError ? error : toServerError(error, request.url);
    const { status, message } = failure;
    const isApi = isApiUrl(request.url);
    if (status >= 500) request.log.error({ err: error, route: routeOf(request) }, message);
    // Java and feed readers send a password only once they are asked for one.
    if (status === 401)
      reply.header('www-authenticate', isApi ? 'Basic realm="Cairn", charset="UTF-8"' : 'Bearer');
    if (failure instanceof RateError) reply.header('retry-after', failure.seconds);
    reply.code(status);
    if (failure instanceof ServerError && !isApi) reply.send(failure.toReply(serverId));
    else reply.header('error', toHeader(message)).type('text/plain; charset=utf-8').send(message);
  };
}

export function unknownRoute(url: string): ServerError {
  if (isApiUrl(url))
    return new ServerError(
      'not-found',
      'This Cairn server has no such route. It serves notes, without map data or subscriptions: /openapi.json lists its routes.',
    );
  const asked = /^\/sync\/v(\d{1,9})\//.exec(url)?.[1];
  if (asked === undefined || Number(asked) === PROTOCOL)
    return new ServerError('not-found', 'This is a Cairn sync server, and it has no such route.');
  const older = Number(asked) > PROTOCOL ? 'server' : 'app';
  return new ServerError(
    'unsupported-protocol',
    `The server speaks sync protocol ${PROTOCOL}, not ${asked}. The ${older} needs an upgrade.`,
  );
}
