import type { SignOutReach } from '../../shared/osm/bridge';
import { PlainError } from '../failure';
import type { Vault } from '../team/membership';
import type { Api } from './api';
import { authorize, revoke, type OpenBrowser } from './oauth';
import type { Login, Settings } from './settings';

export interface Credentials {
  readonly token: string;
  readonly uid: number;
}

/** How long a check of the login holds for comments, which a bad token cannot make anonymous. */
const CHECK_HOLDS = 60_000;

/** Who is signed in to the site, and the only holder of the token. */
export class Account {
  private checked: { login: Login; at: number } | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly vault: Vault,
    private readonly openBrowser: OpenBrowser,
  ) {}

  async signIn(api: Api, signal: AbortSignal): Promise<void> {
    const { clientId } = this.settings.server;
    if (!clientId)
      throw new PlainError('Signing in needs a client id. Register Cairn on the site to get one.');
    const token = await authorize(api, clientId, this.openBrowser, signal);
    const user = await api.user(token, signal);
    if (!user) throw new PlainError('The site did not accept its own token. Sign in again.');
    const sealed = await this.vault.seal(token);
    const kept = sealed === undefined ? { plain: token } : { sealed };
    await this.settings.setLogin({ url: api.url, clientId, ...user, token: kept });
  }

  /**
   * The site gives all of a user's computers one token, so revoking it signs them all out. It is
   * forgotten here in any case. False if the site should have ended it, and has not.
   */
  async signOut(api: Api, reach: SignOutReach): Promise<boolean> {
    const login = this.loginAt(api);
    if (!login) return true;
    await this.settings.setLogin(undefined);
    if (reach === 'here') return true;
    const token = await this.tokenOf(login).catch(() => undefined);
    return token !== undefined && revoke(api, login.clientId, token);
  }

  /** A new note with a revoked token would be published anonymously, so `isForNewNote` always asks the site. */
  async check(api: Api, isForNewNote: boolean, signal: AbortSignal): Promise<Credentials> {
    const login = this.loginAt(api);
    if (!login) throw new PlainError('Sign in to publish.');
    const token = await this.tokenOf(login);
    const isFresh =
      this.checked?.login === login && performance.now() - this.checked.at < CHECK_HOLDS;
    if (isForNewNote || !isFresh) {
      if ((await api.user(token, signal))?.uid !== login.uid) throw await this.expire();
      this.checked = { login, at: performance.now() };
    }
    return { token, uid: login.uid };
  }

  /** Drops a token that the site no longer takes, and gives the error to say so. */
  async expire(): Promise<PlainError> {
    await this.settings.setLogin(undefined);
    return new PlainError(
      'The site no longer accepts your sign-in, perhaps because it was ended from another computer. Sign in again.',
    );
  }

  private loginAt(api: Api): Login | undefined {
    const { login } = this.settings;
    return login?.url === api.url ? login : undefined;
  }

  private async tokenOf({ token }: Login): Promise<string> {
    if ('plain' in token) return token.plain;
    return this.vault.unseal(token.sealed).catch(() => {
      throw new PlainError(
        'The system’s keychain did not give up your token. Unlock it, or sign out and in again.',
      );
    });
  }
}
