import { plural } from '../shared/notes/text';
import { ERROR_STATUSES, PROTOCOL, type ErrorCode, type ErrorReply } from '../shared/sync/protocol';

/** A failure that the caller is told about, by a code of the protocol. */
export class ServerError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  get status(): number {
    return ERROR_STATUSES[this.code];
  }

  toReply(server: string): ErrorReply {
    const protocols = this.code === 'unsupported-protocol' ? [PROTOCOL] : undefined;
    return { error: { code: this.code, message: this.message, server, protocols } };
  }
}

export class RateError extends ServerError {
  constructor(
    readonly seconds: number,
    limit: string,
  ) {
    super('rate-limited', `The server allows ${limit}. Try again in ${plural(seconds, 'second')}.`);
  }
}

/** A failure of the Notes API, which has statuses that the sync protocol lacks. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}
