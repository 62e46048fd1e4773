import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import type { Policy } from '../../shared/admin/policy';
import { requiredInstead } from '../../shared/admin/server-lock';
import { ROLES } from '../../shared/changes/change';
import type { Invitation, Team } from '../../shared/desktop/bridge';
import type { Invite } from '../../shared/sync/invite';
import type { Exchange, SyncRoute } from '../../shared/sync/protocol';
import { logFailure, PlainError } from '../failure';
import { NetworkError, type Fetch } from '../network/patience';
import type { SettingsFile } from '../profile/settings-file';
import { SerialQueue } from '../../shared/serial-queue';
import type { Send } from './exchange';
import { readInvite } from './invites';
import { refusalIn, teamIn } from './session';

export const storedTeamSchema = z.object({
  team: z.object({ url: z.string(), server: z.string(), name: z.string(), role: z.enum(ROLES) }),
  token: z.union([z.object({ sealed: z.string() }), z.object({ plain: z.string() })]),
});
export type StoredTeam = z.infer<typeof storedTeamSchema>;

export interface Vault {
  /** Undefined where the system has no safe place for a key. */
  seal(token: string): Promise<string | undefined>;
  unseal(sealed: string): Promise<string>;
}

const MAX_RETRY_MS = 60_000;
const NO_TEAM = { kind: 'blocked', reason: 'This desktop has not joined a team.' } as const;
const LOCKED = {
  kind: 'blocked',
  reason:
    'The system’s keychain did not give up your token. Unlock it and restart Cairn, or join the team again.',
} as const;

const NO_INVITE = {
  clipboard:
    'There is no invite on the clipboard. Copy the line from your admin that starts with cairn://join, and try again.',
  link: 'That link is not a whole invite. Copy the entire line from your admin, and paste it here.',
} as const;

/** The team that this desktop belongs to, and the only holder of its token. */
export class Membership {
  private readonly serial = new SerialQueue();
  private readonly requests = new Map<number, AbortController>();
  private stored: StoredTeam | null;
  private unsealed: Promise<string | undefined> | undefined;
  private offered: { id: number; invite: Invite } | undefined;
  private offers = 0;
  private checked: { team: Team; token: string } | undefined;
  /** Once the user has joined or left, a preset invite has no say. */
  private decided = false;

  constructor(
    private readonly file: SettingsFile<StoredTeam | null>,
    private readonly vault: Vault,
    private readonly post: Send,
    private readonly announce: (team: Team) => void,
    private readonly web: Fetch,
    private readonly rule?: Policy['server'],
  ) {
    this.stored = file.read() ?? null;
  }

  get team(): Team | null {
    return this.stored?.team ?? null;
  }

  /** Takes an invite, and asks its server nothing yet. */
  offer(text: string, from: Invitation['from']): Invitation {
    const invite = readInvite(text, this.rule, this.team?.url);
    if (!invite) throw new PlainError(NO_INVITE[from]);
    this.offered = { id: ++this.offers, invite };
    return { id: this.offered.id, url: invite.url, from };
  }

  /** Asks the server whose invite it is. The id makes sure that it is the one the user was shown. */
  async check(id: number): Promise<Team> {
    this.checked = undefined;
    const current = (): Invite => {
      if (this.offered?.id === id) return this.offered.invite;
      throw new PlainError('Another invite has come since. Open or paste this one again.');
    };
    const exchange = await this.post(current(), 'session', '{}');
    const { url, token } = current();
    const team = teamIn(exchange, url);
    if (!team) throw refusalIn(exchange, url);
    this.checked = { team, token };
    return team;
  }

  async join(): Promise<Team> {
    if (!this.checked) throw new PlainError('Paste an invite first.');
    const { team, token } = this.checked;
    await this.switchTo(await this.seal(team, token));
    this.checked = undefined;
    return team;
  }

  leave(): Promise<void> {
    return this.switchTo(null);
  }

  /** Joins unless there is a team, and keeps trying while the server is out of reach. */
  async joinPreset(text: string, firstRetryMs: number = 1000): Promise<void> {
    const invite = readInvite(text, this.rule, this.team?.url);
    if (!invite) throw new PlainError('It holds no invite.');
    const wanted = (): boolean => !this.stored && !this.decided;
    for (let pause = firstRetryMs; wanted(); pause = Math.min(pause * 2, MAX_RETRY_MS)) {
      const exchange = await this.post(invite, 'session', '{}');
      const team = teamIn(exchange, invite.url);
      const stored = team && (await this.seal(team, invite.token));
      if (stored && wanted()) {
        await this.switchTo(stored);
        this.announce(stored.team);
        return;
      }
      if (exchange.kind === 'reply' && [401, 426].includes(exchange.status)) {
        throw refusalIn(exchange, invite.url);
      }
      await delay(pause, undefined, { ref: false });
    }
  }

  async send(request: number, route: SyncRoute, body: string): Promise<Exchange> {
    const { stored } = this;
    if (!stored) return NO_TEAM;
    if (this.bar) return { kind: 'blocked', reason: this.bar };
    const controller = new AbortController();
    this.requests.set(request, controller);
    const { url } = stored.team;
    const token = await this.tokenOf(stored);
    const exchange = token
      ? await this.post({ url, token }, route, body, controller.signal)
      : LOCKED;
    if (this.requests.get(request) === controller) this.requests.delete(request);
    const team = route === 'session' && teamIn(exchange, url);
    if (team) await this.refresh(stored, team).catch(logFailure);
    return exchange;
  }

  /** A request to the team's server, for routes other than sync's. `path` starts with a slash. */
  readonly fetch: Fetch = async (path, init) => {
    if (this.bar) throw new NetworkError(this.bar, true);
    const { stored } = this;
    const token = stored && (await this.tokenOf(stored));
    if (!stored || !token) throw new NetworkError((stored ? LOCKED : NO_TEAM).reason, true);
    const headers = new Headers(init?.headers);
    headers.set('authorization', `Bearer ${token}`);
    return this.web(stored.team.url + path, { ...init, headers, redirect: 'error' });
  };

  cancel(request: number): void {
    this.requests.get(request)?.abort();
  }

  cancelAll(): void {
    for (const controller of this.requests.values()) controller.abort();
  }

  /** Why the team's server may not be contacted. The membership is kept, in case the lock is lifted. */
  private get bar(): string | undefined {
    const required = this.team && requiredInstead(this.rule, this.team.url);
    return required ? `Your admin allows only ${required} on this computer.` : undefined;
  }

  private async seal(team: Team, token: string): Promise<StoredTeam> {
    const sealed = await this.vault.seal(token);
    return { team, token: sealed === undefined ? { plain: token } : { sealed } };
  }

  /** The keychain is asked on first use, since it may keep the launch waiting. */
  private async tokenOf({ token }: StoredTeam): Promise<string | undefined> {
    if ('plain' in token) return token.plain;
    return (this.unsealed ??= this.vault.unseal(token.sealed).catch(() => undefined));
  }

  private switchTo(stored: StoredTeam | null): Promise<void> {
    this.decided = true;
    return this.serial.run(async () => {
      await this.file.write(stored);
      this.stored = stored;
      this.unsealed = undefined;
      this.cancelAll();
    });
  }

  private refresh(asked: StoredTeam, team: Team): Promise<void> {
    return this.serial.run(async () => {
      const { server, name, role } = asked.team;
      if (this.stored !== asked || team.server !== server) return;
      if (team.name === name && team.role === role) return;
      this.stored = { ...asked, team };
      this.announce(team);
      await this.file.write(this.stored);
    });
  }
}
