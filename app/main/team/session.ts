import type { Team } from '../../shared/desktop/bridge';
import { errorReplySchema, sessionReplySchema, type Exchange } from '../../shared/sync/protocol';
import { PlainError } from '../failure';
import { parseJson } from '../json';

/** The team that a reply from the session route describes, if it is one. */
export function teamIn(exchange: Exchange, url: string): Team | undefined {
  if (exchange.kind !== 'reply' || exchange.status !== 200) return undefined;
  const reply = parseJson(exchange.body, sessionReplySchema);
  return reply && { url, server: reply.server, ...reply.user };
}

/** Why a reply from the session route describes no team. */
export function refusalIn(exchange: Exchange, url: string): PlainError {
  if (exchange.kind !== 'reply') return new PlainError(`Cannot reach ${url}. ${exchange.reason}`);
  const error = parseJson(exchange.body, errorReplySchema)?.error;
  if (error?.code === 'unauthorized') {
    return new PlainError(
      'The server rejected this invite’s token. Ask your admin for a new invite.',
    );
  }
  if (error?.code === 'unsupported-protocol') {
    return new PlainError(
      'This Cairn and the server speak different versions of the sync protocol. Update the older one.',
    );
  }
  if (error) return new PlainError(`The server could not let you join: ${error.message}`);
  if (exchange.status === 407)
    return new PlainError(
      'The system’s proxy asks for a password. Ask your admin to let Cairn through.',
    );
  if (exchange.status >= 500) {
    return new PlainError(`${url} is out of service (HTTP ${exchange.status}). Try again later.`);
  }
  return new PlainError(
    `What answers at ${url} is not a Cairn server. Check the invite, and whether this network needs you to sign in.`,
  );
}
