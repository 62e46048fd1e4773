import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { Api, type Conditions } from './api';
import { Database, type NewNote, type OsmNote, type OsmUser } from './database';
import { Faults, type Outcome } from './faults';
import { Refusal, refusalReply, routeOf, type OsmRequest, type Reply } from './http';
import { NOTE_SCOPES, OAuth, type Application } from './oauth';
import { notePage } from './render';

export type { NewEntry, NewNote, OsmEntry, OsmNote, OsmUser } from './database';
export type { Hold, Match } from './faults';
export type { OsmRequest } from './http';

export interface OsmSiteOptions {
  /** The highest `limit`, shown in capabilities. Default: 10,000. */
  maxLimit?: number;
  /** The largest box in square degrees, shown in capabilities. Default: 25. */
  maxArea?: number;
  /** The registered application. Default: `test-client`. */
  clientId?: string;
  /** The registered path on http://127.0.0.1, at any port. Default: `/callback`. */
  redirectPath?: string;
  /**
   * Keeps connections open, as the real site does. Off by default, because Chromium silently
   * repeats a request, even a POST, that fails on a reused connection. Turn it on to test that.
   */
  keepAlive?: boolean;
}

/** Room for 2,000 four-byte characters in a query string. */
const MAX_HEADER_SIZE = 64 * 1024;

/**
 * A strict stand-in for openstreetmap.org on loopback: the notes API, OAuth 2 and the public note
 * pages, all at `url`. It shares no code with Cairn, so that it cannot share Cairn's mistakes.
 *
 *     const site = await OsmSite.start({ maxLimit: 5 });
 *     const mira = site.addUser('Mira');
 *     const { id } = site.addNote({ lat: 46.05, lon: 14.5, text: 'Bench gone' });
 *     site.faults.loseReply('POST /notes');
 *     site.faults.before('POST /notes/ID/comment', () => site.close(id, mira));
 */
export class OsmSite {
  private readonly database = new Database();
  readonly clock = this.database.clock;
  readonly faults = new Faults();
  readonly conditions: Conditions = {
    api: 'online',
    refuseAnonymous: false,
    latency: 0,
    timesOutOver: {},
  };
  /** Every request, in order of arrival. */
  readonly requests: OsmRequest[] = [];
  /** The most requests open at once; may be reset. Set `conditions.latency` to make it telling. */
  highestConcurrency = 0;
  readonly application: Application;

  private readonly keepAlive: boolean;
  private readonly oauth: OAuth;
  private readonly api: Api;
  private readonly server = createServer({ maxHeaderSize: MAX_HEADER_SIZE, keepAliveTimeout: 0 });
  private readonly openReplies = new Set<ServerResponse>();
  private readonly usedSockets = new WeakSet<Socket>();
  private readonly crashes: unknown[] = [];
  private port = 0;

  private constructor({ maxLimit = 10_000, maxArea = 25, ...options }: OsmSiteOptions) {
    this.application = {
      clientId: options.clientId ?? 'test-client',
      redirectUri: `http://127.0.0.1${options.redirectPath ?? '/callback'}`,
      confidential: false,
      scopes: NOTE_SCOPES,
    };
    this.keepAlive = options.keepAlive ?? false;
    this.oauth = new OAuth(this.database, this.application);
    this.api = new Api(this.database, this.oauth, { maxLimit, maxArea }, this.conditions);
    this.server.on('request', (incoming, response) => {
      this.serve(incoming, response).catch((error: unknown) => {
        // A client that leaves in mid-request is no fault of the test.
        if (incoming.complete) this.crashes.push(error);
        response.destroy();
      });
    });
  }

  static async start(options: OsmSiteOptions = {}): Promise<OsmSite> {
    const site = new OsmSite(options);
    await once(site.server.listen(0, '127.0.0.1'), 'listening');
    site.port = (site.server.address() as AddressInfo).port;
    return site;
  }

  /** The origin, with no slash at the end. The API is under `/api/0.6`. */
  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  get clientId(): string {
    return this.application.clientId;
  }

  /** May be called twice. Rejects if a fault's callback, or the site itself, threw meanwhile. */
  async stop(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    this.faults.clear();
    await closed;
    const [cause] = this.crashes.splice(0);
    if (cause !== undefined) throw new Error('The stand-in failed on a request', { cause });
  }

  /** The live notes, hidden ones too, in the order they were added. */
  get notes(): OsmNote[] {
    return [...this.database.notes.values()];
  }

  note(id: number): OsmNote {
    const note = this.database.notes.get(id);
    if (!note) throw new Error(`The site has no note ${id}`);
    return note;
  }

  addUser(name: string, { moderator = false } = {}): OsmUser {
    return this.database.addUser(name, moderator);
  }

  addNote(note: NewNote): OsmNote {
    return this.database.addNote(note);
  }

  /** This and the next three act at the clock's time, and throw where the API would refuse. */
  comment(id: number, user: OsmUser, text: string): OsmNote {
    return this.database.act(id, 'commented', user, text);
  }

  close(id: number, user: OsmUser, text = ''): OsmNote {
    return this.database.act(id, 'closed', user, text);
  }

  reopen(id: number, user: OsmUser, text = ''): OsmNote {
    return this.database.act(id, 'reopened', user, text);
  }

  /** `user` is taken for a moderator. The entry stays in the thread after a moderator's `reopen`. */
  hide(id: number, user: OsmUser, text = ''): OsmNote {
    return this.database.act(id, 'hidden', user, text);
  }

  /** Hides `comments[index]` (0 is the description). The note's update time stays as it is. */
  hideComment(id: number, index: number): void {
    const entry = this.note(id).comments.at(index);
    if (!entry) throw new Error(`Note ${id} has no entry ${index}`);
    entry.hidden = true;
  }

  /** Who agrees at /oauth2/authorize from now on, or `deny`. Until set, it is the first user. */
  authorizeAs(visitor: OsmUser | 'deny'): void {
    this.oauth.visitor = visitor;
  }

  /** A token without the browser step. */
  issueToken(user: OsmUser, scopes = NOTE_SCOPES): string {
    return this.oauth.issue({ user, scopes });
  }

  /** The tokens that are still good. */
  get tokens(): string[] {
    return [...this.oauth.tokens.keys()];
  }

  /** Ends the tokens of one user, or of all. */
  revokeTokens(user?: OsmUser): void {
    for (const [token, grant] of this.oauth.tokens) {
      if (!user || grant.user === user) this.oauth.tokens.delete(token);
    }
  }

  private async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    this.openReplies.add(response);
    response.on('close', () => this.openReplies.delete(response));
    this.highestConcurrency = Math.max(this.highestConcurrency, this.openReplies.size);

    const request = await this.read(incoming);
    this.requests.push(request);
    if (this.conditions.latency > 0) await delay(this.conditions.latency);
    const outcome = await this.faults.pass(request, () => this.answer(request));
    request.outcome = typeof outcome === 'string' ? outcome : outcome.status;
    // Counted out before the client can hear of it, lest its next request seem to overlap.
    this.openReplies.delete(response);
    this.send(outcome, response);
  }

  private async read(incoming: IncomingMessage): Promise<OsmRequest> {
    const { method = 'GET', url = '/', headers, socket } = incoming;
    const reusedConnection = this.usedSockets.has(socket);
    this.usedSockets.add(socket);
    const body = await readText(incoming);
    const isForm = /^application\/x-www-form-urlencoded\b/i.test(headers['content-type'] ?? '');
    const form = Object.fromEntries(new URLSearchParams(isForm ? body : ''));
    const { pathname: path, searchParams } = new URL(this.url + url);
    const params = { ...form, ...Object.fromEntries(searchParams) };
    const times = { time: this.clock.now(), realTime: Date.now() };
    return { method, path, ...routeOf(path), params, form, headers, ...times, reusedConnection };
  }

  private answer(request: OsmRequest): Reply {
    const { method, path, noteId } = request;
    try {
      if (method === 'OPTIONS') {
        const headers = {
          'access-control-allow-methods': 'GET, POST, DELETE',
          'access-control-allow-headers': request.headers['access-control-request-headers'] ?? '',
        };
        return { status: 200, headers, body: '' };
      }
      if (path.startsWith('/api/')) return this.api.answer(request, this.url);
      if (method === 'GET' && path === '/oauth2/authorize') return this.oauth.authorize(request);
      if (method === 'POST' && path === '/oauth2/token') return this.oauth.token(request);
      if (method === 'POST' && path === '/oauth2/revoke') return this.oauth.revoke(request);
      if (method === 'GET' && noteId !== undefined && path === `/note/${noteId}`) {
        return notePage(this.database.notes.get(noteId));
      }
      throw new Refusal(404);
    } catch (error) {
      if (error instanceof Refusal) return refusalReply(error, request);
      throw error;
    }
  }

  private send(outcome: Outcome, response: ServerResponse): void {
    if (typeof outcome === 'string') {
      response.destroy();
      return;
    }
    response.writeHead(outcome.status, {
      ...outcome.headers,
      'access-control-allow-origin': '*',
      'content-length': Buffer.byteLength(outcome.body),
      connection: this.keepAlive ? 'keep-alive' : 'close',
      date: new Date(this.clock.now()).toUTCString(),
    });
    response.end(outcome.body);
  }
}
