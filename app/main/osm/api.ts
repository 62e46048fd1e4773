import { readNotesReply, readReply, type NotesReply } from '../../formats/notes-api/reply';
import type { Attributes } from '../../formats/text/xml';
import type { NoteRecord } from '../../shared/exchange/record';
import { apiOf, nameOfSite, realmOf } from '../../shared/osm/site';
import { PlainError } from '../failure';
import { NetworkError, Silence, type Fetch } from '../network/patience';
import type { Pace } from './pace';

export interface Wire {
  readonly read: Fetch;
  /** Never repeats a request by itself. */
  readonly write: Fetch;
  readonly pace: Pace;
}

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly body: string;
}

export interface Limits {
  /** In square degrees. */
  readonly area: number;
  readonly notes: number;
}

export interface User {
  readonly uid: number;
  readonly name: string;
}

type Form = Readonly<Record<string, string>>;

interface Call {
  readonly token?: string;
  readonly signal?: AbortSignal;
  /** A timeout is returned at once, for the caller to ask for less. */
  readonly mayShrink?: boolean;
}

const USUAL_LIMITS: Limits = { area: 25, notes: 10_000 };
const RETRIES = 5;

export const isBusy = ({ status }: Reply): boolean => [429, 503, 509].includes(status);

/** The CDN gives up with a 503 or a 504, and the site with a 408. Who names a pause is only busy. */
const isTimeout = ({ status, headers }: Reply): boolean =>
  [408, 503, 504].includes(status) && !headers.has('retry-after');

/** A search took too long, and a smaller one may not. */
export class Timeout extends PlainError {}

/** The site's own words for an error, unless it sent a page. */
export function wordsOf({ status, headers, body }: Reply): string {
  const words = (body.includes('<') ? headers.get('error') : body)?.trim().slice(0, 300);
  return words ? `HTTP ${status}: ${words.replace(/\.$/, '')}` : `HTTP ${status}`;
}

/** One site's Notes API. Reads are repeated while the site is busy; writes never are. */
export class Api {
  readonly realm: string;
  /** The site's clock at its latest reply. */
  now: number | undefined;

  constructor(
    readonly url: string,
    readonly wire: Wire,
  ) {
    this.realm = realmOf(url);
  }

  async limits(signal?: AbortSignal): Promise<Limits> {
    const reply = await this.get('/capabilities', {}, { signal });
    if (reply.status === 404) return USUAL_LIMITS;
    const elements = await this.elementsOf(reply);
    const stated = (element: string, name: string, usual: number): number => {
      const limit = Number(elements.get(element)?.[name]);
      return limit > 0 ? Math.min(limit, usual) : usual;
    };
    return {
      area: stated('note_area', 'maximum', USUAL_LIMITS.area),
      notes: stated('notes', 'maximum_query_limit', USUAL_LIMITS.notes),
    };
  }

  /** Undefined if the site does not know the token. */
  async user(token: string, signal?: AbortSignal): Promise<User | undefined> {
    const reply = await this.get('/user/details', {}, { token, signal });
    if (reply.status === 401) return undefined;
    const { id, display_name: name } = (await this.elementsOf(reply)).get('user') ?? {};
    if (!name || !(Number(id) > 0)) throw new PlainError('The site did not say who is signed in.');
    return { uid: Number(id), name };
  }

  async list(path: string, query: Form, signal?: AbortSignal): Promise<NotesReply> {
    return this.notesIn(await this.get(path, query, { signal }));
  }

  /** One page of a search. Fails with a `Timeout` in place of repeating one that took too long. */
  async search(query: Form, signal: AbortSignal): Promise<NotesReply> {
    const reply = await this.get('/notes/search', query, { signal, mayShrink: true }).catch(
      (error: unknown) => {
        throw error instanceof Silence ? new Timeout(error.message) : error;
      },
    );
    if (isTimeout(reply)) throw new Timeout(this.outOfService(reply));
    return this.notesIn(reply);
  }

  async note(number: string, signal?: AbortSignal): Promise<NoteRecord | 'hidden' | 'missing'> {
    const reply = await this.get(`/notes/${number}`, {}, { signal });
    if (reply.status === 404) return 'missing';
    if (reply.status === 410) return 'hidden';
    const [record] = (await this.notesIn(reply)).records;
    if (!record) throw new PlainError(`The site’s answer lacks note ${number}.`);
    return record.status === 'hidden' ? 'hidden' : record;
  }

  notesIn(reply: Reply): Promise<NotesReply> {
    return readNotesReply(this.bodyOf(reply), this.realm);
  }

  /** `signal` only ends the wait for a turn. `beforeLeaving` runs once that is over. */
  post(
    url: string,
    form: Form,
    call: Call = {},
    beforeLeaving?: () => Promise<void>,
  ): Promise<Reply> {
    const body = new URLSearchParams(form).toString();
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    return this.wire.pace.turn(async () => {
      await beforeLeaving?.();
      return this.exchange(this.wire.write, url, { method: 'POST', body, headers }, call.token);
    }, call.signal);
  }

  private async get(path: string, query: Form, { token, signal, mayShrink }: Call): Promise<Reply> {
    const url = new URL(apiOf(this.url) + path);
    url.search = new URLSearchParams(query).toString();
    const { read, pace } = this.wire;
    for (let round = 0; ; round++) {
      const reply = await pace.turn(() => this.exchange(read, url.href, { signal }, token), signal);
      if (!isBusy(reply) || (mayShrink && isTimeout(reply))) return reply;
      pace.backOff(round, reply.headers.get('retry-after'));
      if (round === RETRIES) return reply;
    }
  }

  private async exchange(
    fetch: Fetch,
    url: string,
    init: RequestInit,
    token?: string,
  ): Promise<Reply> {
    const headers = new Headers(init.headers);
    if (token) headers.set('authorization', `Bearer ${token}`);
    try {
      const response = await fetch(url, { ...init, headers, redirect: 'error' });
      this.now = Date.parse(response.headers.get('date') ?? '') || undefined;
      return { status: response.status, headers: response.headers, body: await response.text() };
    } catch (error) {
      if (!(error instanceof NetworkError)) throw error;
      const message = `Cannot reach ${nameOfSite(this.url)}. ${error.message}`;
      throw error instanceof Silence ? new Silence(message) : new NetworkError(message);
    }
  }

  private bodyOf(reply: Reply): string {
    if (reply.status === 200) return reply.body;
    const site = nameOfSite(this.url);
    if (isBusy(reply) || reply.status >= 500 || reply.status === 408)
      throw new PlainError(this.outOfService(reply));
    if (reply.status === 404)
      throw new PlainError(`${site} has no Notes API. Check the server’s address.`);
    throw new PlainError(`${site} refused the request (${wordsOf(reply)}).`);
  }

  private outOfService(reply: Reply): string {
    return `${nameOfSite(this.url)} is busy or out of service (${wordsOf(reply)}). Try again later.`;
  }

  private async elementsOf(reply: Reply): Promise<Map<string, Attributes>> {
    const elements = new Map<string, Attributes>();
    await readReply(this.bodyOf(reply), ({ name, attributes }) => {
      elements.set(name, attributes);
      return true;
    });
    return elements;
  }
}
