import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { z } from 'zod';
import { PERMISSIONS, REDIRECT_ADDRESS } from '../../shared/osm/application';
import { PlainError } from '../failure';
import { parseJson } from '../json';
import type { Api } from './api';

const SCOPES = Object.keys(PERMISSIONS);
const PATIENCE = 10 * 60_000;
const CHECK_PERMISSIONS = `Check that the application on the site has “${Object.values(PERMISSIONS).join('” and “')}” ticked.`;

const REFUSALS = new Map([
  ['access_denied', 'You did not give Cairn access, so you are not signed in.'],
  // The site knew the client id when it asked the user, so it is the secret that it misses.
  [
    'invalid_client',
    'The application is registered as confidential, so the site wants a secret. Whoever registered it must edit it there and untick “Confidential application?”. Then sign in again.',
  ],
  ['invalid_grant', 'The site’s answer has expired. Sign in again.'],
]);

const tokenReplySchema = z.object({
  access_token: z.string().regex(/^[!-~]+$/),
  scope: z.string().optional(),
});
const errorReplySchema = z.object({ error: z.string().max(100) });

const secret = (): string => randomBytes(32).toString('base64url');

export type OpenBrowser = (url: string) => Promise<void>;

/** OAuth 2 with PKCE, through the system's browser and a listener on 127.0.0.1. Gives the token. */
export async function authorize(
  api: Api,
  clientId: string,
  openBrowser: OpenBrowser,
  signal: AbortSignal,
): Promise<string> {
  const [verifier, state] = [secret(), secret()];
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const redirect = new URL(REDIRECT_ADDRESS);
  redirect.port = String((server.address() as AddressInfo).port);
  const client = { client_id: clientId, redirect_uri: redirect.href };
  const query = new URLSearchParams({
    ...client,
    response_type: 'code',
    scope: SCOPES.join(' '),
    state,
    code_challenge_method: 'S256',
    code_challenge: createHash('sha256').update(verifier).digest('base64url'),
  });
  let timer: NodeJS.Timeout | undefined;
  const answer = await new Promise<URLSearchParams>((resolve, reject) => {
    const fail = (reason: string) => (): void => reject(new PlainError(reason));
    server.on('request', ({ url = '' }, response) => {
      const [path, search] = url.split('?');
      const given = new URLSearchParams(search);
      if (path !== redirect.pathname || given.get('state') !== state)
        return say(response, 400, 'Cairn did not ask for this. Sign in again from Cairn.');
      response.on('close', () => resolve(given));
      const outcome = given.has('code') ? 'Cairn has the site’s answer.' : 'You are not signed in.';
      say(response, 200, `${outcome} You can close this tab and go back to Cairn.`);
    });
    signal.throwIfAborted();
    signal.addEventListener('abort', fail('The sign-in was cancelled.'));
    timer = setTimeout(fail('The browser gave no answer for 10 minutes. Sign in again.'), PATIENCE);
    openBrowser(`${api.url}/oauth2/authorize?${query.toString()}`).catch(
      fail('Cairn could not open a browser. Set a default browser, and sign in again.'),
    );
  }).finally(() => {
    clearTimeout(timer);
    server.close().closeAllConnections();
  });

  const code = answer.get('code');
  if (!code) throw refusal(answer.get('error'));
  const form = { ...client, grant_type: 'authorization_code', code, code_verifier: verifier };
  const { status, body } = await api.post(`${api.url}/oauth2/token`, form, { signal });
  const granted = status === 200 ? parseJson(body, tokenReplySchema) : undefined;
  if (!granted) throw refusal(parseJson(body, errorReplySchema)?.error ?? `HTTP ${status}`);
  const scopes = granted.scope?.split(' ') ?? SCOPES;
  if (SCOPES.every((scope) => scopes.includes(scope))) return granted.access_token;
  await revoke(api, clientId, granted.access_token);
  throw new PlainError(`The site did not grant all that Cairn needs. ${CHECK_PERMISSIONS}`);
}

/** Whether the site has ended the token. */
export const revoke = (api: Api, clientId: string, token: string): Promise<boolean> =>
  api.post(`${api.url}/oauth2/revoke`, { token, client_id: clientId }).then(
    ({ status }) => status === 200,
    () => false,
  );

const refusal = (error: string | null): PlainError =>
  new PlainError(
    REFUSALS.get(error ?? '') ??
      `The site refused the sign-in (${error?.slice(0, 100) ?? 'no reason given'}). ${CHECK_PERMISSIONS}`,
  );

function say(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8', connection: 'close' });
  response.end(text);
}
