import type { FastifyError } from 'fastify';
import { MAX_BODY_BYTES, PROTOCOL } from '../../shared/sync/protocol';
import { ServerError } from '../errors';

/** Gives any failure a code of the protocol. The details of an unexpected one stay in the log. */
export function toServerError(error: FastifyError | ServerError): ServerError {
  if (error instanceof ServerError) return error;
  const status = error.statusCode ?? 500;
  if (status === 413)
    return new ServerError(
      'too-large',
      `The request is larger than ${MAX_BODY_BYTES / 2 ** 20} MiB. Send a large change in parts.`,
    );
  if (status < 500)
    return new ServerError('invalid', `The request cannot be read: ${error.message}`);
  return new ServerError('internal', 'The server failed. Its log has the cause.');
}

export function unknownRoute(url: string): ServerError {
  const asked = /^\/sync\/v(\d{1,9})\//.exec(url)?.[1];
  if (asked === undefined || Number(asked) === PROTOCOL)
    return new ServerError('not-found', 'This is a Cairn sync server, and it has no such route.');
  const older = Number(asked) > PROTOCOL ? 'server' : 'app';
  return new ServerError(
    'unsupported-protocol',
    `The server speaks sync protocol ${PROTOCOL}, not ${asked}. The ${older} needs an upgrade.`,
  );
}
