import { recordToEdit } from '../../shared/exchange/record';
import type { OsmResults, Parcel, SignOutReach } from '../../shared/osm/bridge';
import type { Search } from '../../shared/osm/search';
import { SerialQueue } from '../../shared/serial-queue';
import type { Host } from '../feature';
import type { Fetch } from '../network/patience';
import type { Vault } from '../team/membership';
import { Account } from './account';
import { Api, type Wire } from './api';
import type { Attempts } from './attempts';
import { download } from './download';
import type { OpenBrowser } from './oauth';
import { Pace, type Timing } from './pace';
import { Sender } from './sender';
import type { Server, Settings } from './settings';

export interface Surroundings {
  readonly settings: Settings;
  readonly attempts: Attempts;
  readonly vault: Vault;
  readonly read: Fetch;
  readonly write: Fetch;
  readonly openBrowser: OpenBrowser;
  readonly emit: Host['emit'];
  readonly timing?: Timing;
}

type Activity = 'signIn' | 'download' | 'send';

/** All that Cairn asks of the public site. */
export class OsmClient {
  private readonly account: Account;
  private readonly wire: Wire;
  private readonly sends = new SerialQueue();
  private readonly controllers = new Map<Activity, AbortController>();

  constructor(private readonly around: Surroundings) {
    const { settings, vault, openBrowser, read, write, emit, timing } = around;
    this.account = new Account(settings, vault, openBrowser);
    this.wire = { read, write, pace: new Pace((seconds) => emit('osm.waiting', seconds), timing) };
  }

  async configure(typed: Server): Promise<void> {
    const { settings } = this.around;
    const [old, server] = [settings.server, settings.check(typed)];
    if (server.url === old.url && server.clientId === old.clientId) return;
    this.cancel('signIn', 'download', 'send');
    await this.signOut('here');
    await settings.setServer(server);
  }

  signIn(): Promise<void> {
    this.cancel('signIn');
    return this.account.signIn(this.api(), this.signalOf('signIn'));
  }

  signOut(reach: SignOutReach): Promise<boolean> {
    return this.account.signOut(this.api(), reach);
  }

  download(search: Search, since?: number): Promise<OsmResults['osm.download']> {
    return download(this.api(), search, {
      since,
      signal: this.signalOf('download'),
      onProgress: (progress) => this.around.emit('osm.progress', progress),
    });
  }

  async fetchNote(number: string): Promise<OsmResults['osm.fetchNote']> {
    const record = await this.api().note(number);
    return typeof record === 'string' ? record : recordToEdit(record);
  }

  send(parcel: Parcel): Promise<OsmResults['osm.send']> {
    return this.withSender('send', (sender) => sender.send(parcel));
  }

  /** It is the first part of a download, and is cancelled with that. */
  async lookForAttempts(): Promise<void> {
    await this.withSender('download', (sender) => sender.lookForAll());
  }

  cancel(...activities: readonly Activity[]): void {
    for (const activity of activities) {
      this.controllers.get(activity)?.abort();
      this.controllers.delete(activity);
    }
  }

  /** Null if it was cancelled. */
  private withSender<T>(
    activity: Activity,
    work: (sender: Sender) => Promise<T>,
  ): Promise<T | null> {
    const signal = this.signalOf(activity);
    const sender = new Sender(this.api(), this.account, this.around.attempts, signal);
    return this.sends
      .run(() => work(sender))
      .catch((error: unknown) => {
        if (signal.aborted) return null;
        throw error;
      });
  }

  private signalOf(activity: Activity): AbortSignal {
    const controller = this.controllers.get(activity) ?? new AbortController();
    this.controllers.set(activity, controller);
    return controller.signal;
  }

  private api(): Api {
    return new Api(this.around.settings.server.url, this.wire);
  }
}
