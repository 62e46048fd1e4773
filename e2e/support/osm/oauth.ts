import { createHash, randomBytes } from 'node:crypto';
import type { Database, OsmUser } from './database';
import { jsonReply, pageReply, type OsmRequest, type Reply } from './http';

export const NOTE_SCOPES: readonly string[] = ['write_notes', 'read_prefs'];

const CODE_LIFE = 10 * 60_000;

/** The one registered application, as on the site's form. Tests may edit it at any time. */
export interface Application {
  clientId: string;
  redirectUri: string;
  /** The form has it ticked at first. Then tokens are given and revoked only with a secret. */
  confidential: boolean;
  scopes: readonly string[];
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

const withoutLoopbackPort = (uri: string): string =>
  uri.replace(/^(http:\/\/127\.0\.0\.1):\d+/, '$1');

/** Doorkeeper tells the person what is wrong with a request, and never redirects to the client. */
const errorPage = (words: string, status = 400): Reply =>
  pageReply('An error has occurred', `<p>${words}</p>`, status);

const scopeSet = ({ scopes }: Grant): string => scopes.toSorted().join(' ');

/** OAuth 2 as the site configures Doorkeeper, but it insists on PKCE and a state. */
export class OAuth {
  /** Who answers the consent page. Default: the first user. */
  visitor: OsmUser | 'deny' | undefined;
  readonly tokens = new Map<string, Grant>();
  private readonly codes = new Map<string, Code>();

  constructor(
    private readonly database: Database,
    private readonly application: Application,
  ) {}

  /** With `reuse_access_token`, a user has one live token for each set of scopes, wherever they sign in. */
  issue(grant: Grant): string {
    for (const [token, old] of this.tokens) {
      if (old.user === grant.user && scopeSet(old) === scopeSet(grant)) return token;
    }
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
    const { clientId, scopes: registered } = this.application;
    const scopes = (params.scope ?? '').split(' ');
    if (params.client_id !== clientId)
      return errorPage('Client authentication failed: unknown client', 401);
    if (withoutLoopbackPort(redirectUri) !== withoutLoopbackPort(this.application.redirectUri)) {
      return errorPage('The redirect uri does not match');
    }
    if (params.response_type !== 'code') return errorPage('This response type is not supported');
    if (scopes.some((scope) => !registered.includes(scope)))
      return errorPage('The requested scope is invalid');
    if (!state || params.code_challenge_method !== 'S256' || !/^[\w-]{43}$/.test(challenge)) {
      return errorPage('A parameter is missing');
    }
    const back = (result: Record<string, string>): Reply => {
      const query = new URLSearchParams({ ...result, state }).toString();
      return { status: 302, headers: { location: `${redirectUri}?${query}` }, body: '' };
    };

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
    if (!this.isClient(form)) return refuse('invalid_client', 401);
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
    if (!this.isClient(form)) {
      return jsonReply({ error: 'unauthorized_client' }, 403);
    }
    this.tokens.delete(form.token ?? '');
    return jsonReply({});
  }

  /** No client here knows a secret. */
  private isClient(form: OsmRequest['form']): boolean {
    return form.client_id === this.application.clientId && !this.application.confidential;
  }
}
