import { createHash, randomBytes } from 'node:crypto';
import type { Database, OsmUser } from './database';
import { jsonReply, pageReply, type OsmRequest, type Reply } from './http';

/** What the one registered application may ask for. */
export const REGISTERED_SCOPES: readonly string[] = ['write_notes', 'read_prefs'];

const CODE_LIFE = 10 * 60_000;

export interface Registration {
  clientId: string;
  redirectPath: string;
}

export interface Grant {
  user: OsmUser;
  scopes: readonly string[];
}

interface Code extends Grant {
  redirectUri: string;
  challenge: string;
  expiresAt: number;
}

const secret = (): string => randomBytes(32).toString('base64url');

/** OAuth 2 with PKCE for one application that has no secret. */
export class OAuth {
  /** Who answers the consent page. Default: the first user. */
  visitor: OsmUser | 'deny' | undefined;
  readonly tokens = new Map<string, Grant>();
  private readonly codes = new Map<string, Code>();

  constructor(
    private readonly database: Database,
    private readonly registration: Registration,
  ) {}

  issue(grant: Grant): string {
    const token = secret();
    this.tokens.set(token, grant);
    return token;
  }

  /** A token counts only in the header. */
  grantOf({ headers }: OsmRequest): Grant | undefined {
    return this.tokens.get(/^Bearer (\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '');
  }

  authorize({ params }: OsmRequest): Reply {
    const { redirect_uri: redirectUri = '', code_challenge: challenge = '', state } = params;
    // An unknown client or address is told to the person, and never redirected to.
    if (params.client_id !== this.registration.clientId) {
      return pageReply('Unknown client', '<p>invalid_client</p>', 401);
    }
    const path = /^http:\/\/127\.0\.0\.1(?::\d+)?(\/.*)$/.exec(redirectUri)?.[1];
    if (path !== this.registration.redirectPath || !URL.canParse(redirectUri)) {
      return pageReply('Wrong redirect address', '<p>invalid_redirect_uri</p>', 400);
    }
    const back = (result: Record<string, string>): Reply => {
      const query = new URLSearchParams(state ? { ...result, state } : result).toString();
      return { status: 302, headers: { location: `${redirectUri}?${query}` }, body: '' };
    };

    if (params.response_type !== 'code') return back({ error: 'unsupported_response_type' });
    const scopes = (params.scope ?? '').split(' ');
    if (scopes.some((scope) => !REGISTERED_SCOPES.includes(scope))) {
      return back({ error: 'invalid_scope' });
    }
    if (!state || params.code_challenge_method !== 'S256' || !/^[\w-]{43}$/.test(challenge)) {
      return back({ error: 'invalid_request' });
    }
    const user = this.visitor ?? this.database.users[0];
    if (user === undefined) return pageReply('Log in', '<p>The site has no user yet.</p>', 401);
    if (user === 'deny') return back({ error: 'access_denied' });

    const code = secret();
    const expiresAt = this.database.clock.now() + CODE_LIFE;
    this.codes.set(code, { user, scopes, redirectUri, challenge, expiresAt });
    return back({ code });
  }

  token({ form }: OsmRequest): Reply {
    const refuse = (error: string, status = 400): Reply => jsonReply({ error }, status);
    const { code: key, code_verifier: verifier, grant_type: grantType } = form;
    if (!grantType) return refuse('invalid_request');
    if (grantType !== 'authorization_code') return refuse('unsupported_grant_type');
    if (form.client_id !== this.registration.clientId) return refuse('invalid_client', 401);
    if (!key || !verifier) return refuse('invalid_request');

    const code = this.codes.get(key);
    if (
      !code ||
      code.expiresAt < this.database.clock.now() ||
      code.redirectUri !== form.redirect_uri ||
      !/^[\w.~-]{43,128}$/.test(verifier) ||
      code.challenge !== createHash('sha256').update(verifier).digest('base64url')
    ) {
      return refuse('invalid_grant');
    }
    this.codes.delete(key);
    const { user, scopes } = code;
    const token = this.issue({ user, scopes });
    return jsonReply({ access_token: token, token_type: 'Bearer', scope: scopes.join(' ') });
  }

  revoke({ form }: OsmRequest): Reply {
    if (form.client_id !== this.registration.clientId) {
      return jsonReply({ error: 'unauthorized_client' }, 403);
    }
    this.tokens.delete(form.token ?? '');
    return jsonReply({});
  }
}
