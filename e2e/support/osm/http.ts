import type { IncomingHttpHeaders } from 'node:http';

/** One entry of the request log. */
export interface OsmRequest {
  method: string;
  /** As sent, without the query: `/api/0.6/notes/71/close.json`. */
  path: string;
  /** The path without `/api/0.6` or a suffix, and with `ID` for the number: `/notes/ID/close`. */
  route: string;
  noteId: number | undefined;
  /** The form body and the query together; the query wins. */
  params: Partial<Record<string, string>>;
  /** The form body alone. */
  form: Partial<Record<string, string>>;
  /** Names are in lower case. */
  headers: IncomingHttpHeaders;
  /** Arrival by the site's clock. */
  time: number;
  /** Arrival by the machine's clock in milliseconds, to check how long a client backed off. */
  realTime: number;
  /** Only with `keepAlive`: an earlier request came over the same connection. */
  reusedConnection: boolean;
  /** The status sent; `lost` and `dropped` come from faults; absent while it is open. */
  outcome?: number | 'lost' | 'dropped';
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string;
}

/** An error of the API. With no message it is sent bare. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message = '',
  ) {
    super(message);
  }
}

const ENTITIES: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
};

export const escapeMarkup = (text: string): string =>
  text.replace(/[&<>"\r]/g, (character) => ENTITIES[character] ?? character);

export const reply = (type: string, body: string, status = 200): Reply => ({
  status,
  headers: { 'content-type': `${type}; charset=utf-8` },
  body,
});

export const jsonReply = (value: unknown, status = 200): Reply =>
  reply('application/json', JSON.stringify(value), status);

export const xmlReply = (root: string): Reply =>
  reply('application/xml', `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`);

export const pageReply = (title: string, html: string, status = 200): Reply =>
  reply(
    'text/html',
    `<!doctype html><html lang="en"><title>${escapeMarkup(title)}</title>` +
      `<h1>${escapeMarkup(title)}</h1>${html}</html>`,
    status,
  );

export function refusalReply({ status, message }: Refusal, request: OsmRequest): Reply {
  if (message === '') return reply('text/plain', '', status);
  if (String(request.headers['x-error-format']).toLowerCase() === 'xml') {
    return xmlReply(
      `<osmError><status>${status}</status><message>${escapeMarkup(message)}</message></osmError>`,
    );
  }
  const plain = reply('text/plain', message, status);
  plain.headers.error = message.replace(/[^ -~]/gu, (character) => encodeURIComponent(character));
  return plain;
}

export const suffixOf = (path: string): string => /\.[a-z]+$/.exec(path)?.[0] ?? '';

export function routeOf(path: string): Pick<OsmRequest, 'route' | 'noteId'> {
  const bare = path.slice(0, path.length - suffixOf(path).length).replace(/^\/api\/0\.6(?=\/)/, '');
  const id = /^\/notes?\/(\d+)(?:\/|$)/.exec(bare)?.[1];
  if (id === undefined) return { route: bare, noteId: undefined };
  return { route: bare.replace(id, 'ID'), noteId: Number(id) };
}

/** The suffix decides, or else `Accept`. GPX and RSS are not served. */
export function formatOf({ path, headers }: OsmRequest): 'xml' | 'json' {
  const suffix = suffixOf(path);
  if (suffix === '.xml') return 'xml';
  if (suffix === '.json') return 'json';
  if (suffix !== '') throw new Refusal(406);

  const wanted = (headers.accept ?? '').split(',').map((range) => ({
    type: range.replace(/;.*/, '').trim().toLowerCase(),
    weight: Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1),
  }));
  if (wanted.some(({ type }) => !/^[\w*.+-]+\/[\w*.+-]+$/.test(type))) return 'xml';
  for (const { type } of wanted.sort((a, b) => b.weight - a.weight)) {
    if (type === 'application/json') return 'json';
    if (['application/xml', 'text/xml', '*/*'].includes(type)) return 'xml';
  }
  throw new Refusal(406);
}
