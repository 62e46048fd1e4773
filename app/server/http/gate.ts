import type { FastifyRequest } from 'fastify';
import { VIEWER_REASON } from '../../shared/changes/permissions';
import type { Database } from '../database/database';
import { ServerError } from '../errors';
import { authenticate, type User } from '../users/users';
import { DEFAULT_RATES, type Rates } from './limits';
import { networkOf, RateLimit } from './rate-limit';

/**
 * Who may call a route. `read` is `user`, and `create` is `editor`, unless the admin has opened
 * them to callers without a token.
 */
export type Access = 'open' | 'read' | 'create' | 'user' | 'editor' | 'moderator';

/** Each has its own allowance, so that photos on their way cannot use up what notes need. */
type Lane = 'notes' | 'photos';

export interface AccessOptions extends Partial<Rates> {
  readonly publicRead?: boolean;
  readonly anonymousNotes?: boolean;
}

declare module 'fastify' {
  interface FastifyRequest {
    /** Null for a caller without a token, and on open routes. */
    user: User | null;
  }
}

interface Credentials {
  readonly scheme: string;
  readonly token: string;
}

function credentialsOf(request: FastifyRequest): Credentials {
  const [name = '', value = ''] = (request.headers.authorization ?? '').split(/ +/);
  const scheme = name.toLowerCase();
  if (scheme !== 'basic') return { scheme, token: value };
  // The name before the password is not read: the token alone says who is calling.
  const pair = Buffer.from(value, 'base64').toString();
  return { scheme, token: pair.slice(pair.lastIndexOf(':') + 1) };
}

export const tokenOf = (request: FastifyRequest): string => credentialsOf(request).token;

export function checkRole({ role }: User, access: Access): void {
  if (access === 'moderator' && role !== 'moderator')
    throw new ServerError('forbidden', `Only a moderator can do this, and your role is ${role}.`);
  if ((access === 'editor' || access === 'create') && role === 'viewer')
    throw new ServerError('forbidden', VIEWER_REASON);
}

/** A browser adds a remembered Basic password even to a form that another site submits. */
function refuseForgery(request: FastifyRequest, scheme: string): void {
  if (scheme === 'basic' && request.headers.origin && !['GET', 'HEAD'].includes(request.method))
    throw new ServerError(
      'forbidden',
      'To write from a web page, send the token as “Authorization: Bearer TOKEN”.',
    );
}

/** Decides on a request from its headers, so that a stranger cannot make the server read a body. */
export class Gate {
  private readonly users: RateLimit;
  private readonly addresses: RateLimit;
  private readonly anonymousNotes: RateLimit;

  constructor(
    private readonly database: Database,
    private readonly options: AccessOptions,
  ) {
    const limit = (name: keyof Rates, unit: string): RateLimit =>
      new RateLimit(options[name] ?? DEFAULT_RATES[name], unit);
    this.users = limit('userRate', 'requests a minute from one user');
    this.addresses = limit('addressRate', 'requests a minute without a token from one address');
    this.anonymousNotes = limit('anonymousRate', 'anonymous notes a minute from one address');
  }

  /** An `onRequest` hook, which sets `request.user`. */
  guard(access: Access, lane: Lane = 'notes'): (request: FastifyRequest) => Promise<void> {
    return async (request) => {
      request.user = await this.admit(request, access, lane);
      if (request.user) checkRole(request.user, access);
    };
  }

  private async admit(request: FastifyRequest, access: Access, lane: Lane): Promise<User | null> {
    const { scheme, token } = credentialsOf(request);
    if (access === 'open' || (!token && this.isOpened(access))) {
      const network = networkOf(request.ip);
      this.addresses.take(`${lane} ${network}`);
      if (access === 'create') this.anonymousNotes.take(network);
      return null;
    }
    // Members never count against their address, so a stranger who shares it cannot shut them out.
    const user = await this.database
      .read((db) => authenticate(db, token))
      .catch((error: unknown) => {
        if (error instanceof ServerError && error.code === 'unauthorized')
          this.addresses.take(`notes ${networkOf(request.ip)}`);
        throw error;
      });
    refuseForgery(request, scheme);
    this.users.take(`${lane} ${user.key}`);
    return user;
  }

  private isOpened(access: Access): boolean {
    const { publicRead = false, anonymousNotes = false } = this.options;
    return (access === 'read' && publicRead) || (access === 'create' && anonymousNotes);
  }
}
