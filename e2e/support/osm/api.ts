import type { Database, OsmAction, OsmNote, OsmUser } from './database';
import { pageReply, Refusal, type OsmRequest, type Reply } from './http';
import { defaultLimit, listNotes, searchNotes, type Limits } from './lists';
import type { OAuth } from './oauth';
import { attributes, documentReply, notesReply } from './render';

/** Switches that a test may flip at any time. */
export interface Conditions {
  /** `readonly` answers 503 to writes, `offline` to all but capabilities. */
  api: 'online' | 'readonly' | 'offline';
  /** Anonymous creates get 403, as from a banned address. */
  refuseAnonymous: boolean;
  /** Milliseconds before each request is handled. Without some, requests hardly ever overlap. */
  latency: number;
  /** The CDN gives up on a list with more notes than this on its page, or to sort for it. */
  timesOutOver: { page?: number; sorted?: number };
}

const MAX_TEXT = 2000;

const isForbidden = (code: number): boolean =>
  code < 0x20 ? ![0x09, 0x0a, 0x0d].includes(code) : [0x7f, 0xfffe, 0xffff].includes(code);

function textOf({ params: { text = '' } }: OsmRequest, required: boolean): string {
  if (required && text.trim() === '') throw new Refusal(400, 'No text was given');
  const codes = Array.from(text, (character) => character.codePointAt(0) ?? 0);
  if (codes.length > MAX_TEXT) {
    throw new Refusal(400, `Text is too long (maximum is ${MAX_TEXT} characters)`);
  }
  if (codes.some(isForbidden)) throw new Refusal(400, 'Text contains invalid characters');
  return text;
}

function degreesOf({ params }: OsmRequest, name: 'lat' | 'lon', most: number): number {
  const text = params[name];
  if (text === undefined) throw new Refusal(400, `No ${name} was given`);
  if (!/^[+-]?\d*\.?\d+(?:e[+-]?\d+)?$/i.test(text)) {
    throw new Refusal(400, `${name} was not a number`);
  }
  if (Math.abs(Number(text)) > most) throw new Refusal(400, 'The note is outside this world');
  return Number(text);
}

/** Everything under /api. A write is saved before its format is chosen, so a 406 has saved. */
export class Api {
  constructor(
    private readonly database: Database,
    private readonly oauth: OAuth,
    private readonly limits: Limits,
    private readonly conditions: Conditions,
  ) {}

  answer(request: OsmRequest, origin: string): Reply {
    const name = `${request.method} ${request.route}`;
    if (name === 'GET /capabilities' || name === 'GET /api/capabilities') {
      return this.capabilities(request, origin);
    }
    if (name === 'GET /api/versions') {
      const [xml, json] = ['<api><version>0.6</version></api>', { api: { versions: ['0.6'] } }];
      return documentReply(request, origin, { xml, json });
    }
    const { api } = this.conditions;
    if (api === 'offline') throw new Refusal(503, 'The API is offline for maintenance');
    if (api === 'readonly' && request.method !== 'GET') {
      throw new Refusal(503, 'The API is in read-only mode');
    }
    if (name === 'GET /user/details') return this.userDetails(request, origin);
    if (name === 'GET /permissions') return this.permissions(request, origin);
    const found = this.notes(name, request);
    // It comes from the CDN, so it is a page, without the site's `Error` header.
    if (Array.isArray(found) && this.takesTooLong(name, request, found))
      return pageReply('Error 503 first byte timeout', '<p>Varnish cache server</p>', 503);
    return notesReply(request, origin, found);
  }

  private takesTooLong(name: string, request: OsmRequest, found: OsmNote[]): boolean {
    const { page = Infinity, sorted } = this.conditions.timesOutOver;
    if (found.length > page) return true;
    if (sorted === undefined) return false;
    const params = { ...request.params, limit: String(this.limits.maxLimit) };
    return [this.notes(name, { ...request, params })].flat().length > sorted;
  }

  private notes(name: string, request: OsmRequest): OsmNote | OsmNote[] {
    switch (name) {
      case 'GET /notes':
        return listNotes(request.params, this.database, this.limits);
      case 'GET /notes/search':
        return searchNotes(request.params, this.database, this.limits);
      case 'GET /notes/ID':
        return this.database.find(request.noteId, !!this.oauth.grantOf(request)?.user.moderator);
      case 'POST /notes':
        return this.create(request);
      case 'POST /notes/ID/comment':
        return this.act(request, 'commented');
      case 'POST /notes/ID/close':
        return this.act(request, 'closed');
      case 'POST /notes/ID/reopen':
        return this.act(request, 'reopened');
      case 'DELETE /notes/ID':
        return this.act(request, 'hidden');
      default:
        throw new Refusal(404);
    }
  }

  private userWith(scope: string, request: OsmRequest): OsmUser {
    const grant = this.oauth.grantOf(request);
    if (!grant) throw new Refusal(401, "Couldn't authenticate you");
    if (!grant.scopes.includes(scope)) {
      throw new Refusal(403, 'The request requires higher privileges than the token provides');
    }
    if (grant.user.blocked && request.method !== 'GET') {
      throw new Refusal(403, 'Your access to the API has been blocked');
    }
    return grant.user;
  }

  private create(request: OsmRequest): OsmNote {
    // A revoked or unknown token is no error here: the note goes out with no name on it.
    const user = this.oauth.grantOf(request) && this.userWith('write_notes', request);
    if (!user && this.conditions.refuseAnonymous) {
      throw new Refusal(403, 'Anonymous notes are not accepted from this address');
    }
    const [lat, lon] = [degreesOf(request, 'lat', 90), degreesOf(request, 'lon', 180)];
    return this.database.addNote({ lat, lon, text: textOf(request, true), user });
  }

  private act(request: OsmRequest, action: OsmAction): OsmNote {
    const user = this.userWith('write_notes', request);
    if (action === 'hidden' && !user.moderator) throw new Refusal(403, 'You must be a moderator');
    return this.database.act(request.noteId, action, user, textOf(request, action === 'commented'));
  }

  private capabilities(request: OsmRequest, origin: string): Reply {
    const status = this.conditions.api;
    const api = {
      version: { minimum: '0.6', maximum: '0.6' },
      note_area: { maximum: this.limits.maxArea },
      notes: {
        default_query_limit: defaultLimit(this.limits),
        maximum_query_limit: this.limits.maxLimit,
      },
      timeout: { seconds: 300 },
      status: { database: status, api: status, gpx: status },
    };
    const parts = Object.entries(api).map(([name, fields]) => `<${name}${attributes(fields)}/>`);
    return documentReply(request, origin, { xml: `<api>${parts.join('\n')}</api>`, json: { api } });
  }

  private userDetails(request: OsmRequest, origin: string): Reply {
    const { id, name, createdAt } = this.userWith('read_prefs', request);
    const created = new Date(createdAt).toISOString().replace('.000', '');
    const user = { id, display_name: name, account_created: created };
    const xml = `<user${attributes(user)}></user>`;
    return documentReply(request, origin, { xml, json: { user } });
  }

  private permissions(request: OsmRequest, origin: string): Reply {
    const permissions = (this.oauth.grantOf(request)?.scopes ?? []).map((name) => `allow_${name}`);
    const parts = permissions.map((name) => `<permission${attributes({ name })}/>`);
    const xml = `<permissions>${parts.join('')}</permissions>`;
    return documentReply(request, origin, { xml, json: { permissions } });
  }
}
