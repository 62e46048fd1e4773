import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Invite } from '../../shared/sync/invite';
import {
  MAX_WAIT_SECONDS,
  syncPath,
  type Exchange,
  type SyncRoute,
} from '../../shared/sync/protocol';
import { describeNetworkError } from './network-errors';

export interface Post {
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Buffer;
}

export interface ReplyListener {
  readonly status: (status: number, retryAfter?: string) => void;
  readonly data: (chunk: Buffer) => void;
  readonly end: () => void;
  readonly error: (error: unknown) => void;
}

export interface Transfer {
  /** How many bytes of the body have left. */
  sent(): number;
  abort(): void;
}

/** Starts a POST that sends no cookies and follows no redirect. */
export type Transport = (post: Post, listener: ReplyListener) => Transfer;

/** Never rejects. */
export type Send = (
  to: Invite,
  route: SyncRoute,
  body: string,
  signal?: AbortSignal,
) => Promise<Exchange>;

const GZIP_ABOVE_BYTES = 1024;
const MAX_REPLY_BYTES = 256 * 1024 * 1024;
const DEFAULT_TIMEOUT_SECONDS = 30;
const CANCELLED: Exchange = { kind: 'unreachable', reason: 'The request was cancelled.' };

export function timeoutFrom(setting: string | undefined): number {
  const seconds = Number(setting);
  return Number.isFinite(seconds) && seconds > 0 ? seconds : DEFAULT_TIMEOUT_SECONDS;
}

/** A wait is silent by design, and a push is while the server applies it. */
function patienceFor(route: SyncRoute, seconds: number): number {
  if (route === 'wait') return seconds + MAX_WAIT_SECONDS;
  return route === 'push' ? seconds * 2 : seconds;
}

async function toPost({ url, token }: Invite, route: SyncRoute, json: string): Promise<Post> {
  const bytes = Buffer.from(json);
  const packed = bytes.length > GZIP_ABOVE_BYTES;
  return {
    url: url + syncPath(route),
    headers: {
      accept: 'application/json',
      authorization: `Bearer ${token}`,
      'content-type': 'application/json',
      ...(packed && { 'content-encoding': 'gzip' }),
    },
    body: packed ? await promisify(gzip)(bytes) : bytes,
  };
}

export function createSend(
  transport: Transport,
  timeoutSeconds: number,
  maxReplyBytes: number = MAX_REPLY_BYTES,
): Send {
  return async (to, route, json, signal) => {
    try {
      const post = await toPost(to, route, json);
      if (signal?.aborted) return CANCELLED;
      const seconds = patienceFor(route, timeoutSeconds);
      const exchange = await perform(transport, post, { seconds, maxReplyBytes, signal });
      return withoutToken(exchange, to.token);
    } catch (error) {
      return describeNetworkError(error);
    }
  };
}

/** The error pages of proxies and portals may repeat the request's headers. */
function withoutToken(exchange: Exchange, token: string): Exchange {
  if (exchange.kind !== 'reply') return exchange;
  const isData = exchange.status === 200 && !/^\s*</.test(exchange.body);
  return isData ? exchange : { ...exchange, body: exchange.body.replaceAll(token, '…') };
}

interface Limits {
  /** How long nothing may move, in either direction. */
  readonly seconds: number;
  readonly maxReplyBytes: number;
  readonly signal?: AbortSignal;
}

function perform(transport: Transport, post: Post, limits: Limits): Promise<Exchange> {
  const { seconds, maxReplyBytes, signal } = limits;
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let [status, received, sent, quietTicks] = [0, 0, 0, 0];
    let retryAfter: string | undefined;
    const finish = (exchange: Exchange): void => {
      clearInterval(watch);
      signal?.removeEventListener('abort', cancel);
      resolve(exchange);
    };
    const stop = (exchange: Exchange): void => {
      finish(exchange);
      transfer.abort();
    };
    const cancel = (): void => stop(CANCELLED);
    const transfer = transport(post, {
      status(code, header): void {
        status = code;
        retryAfter = header;
        quietTicks = 0;
      },
      data(chunk): void {
        quietTicks = 0;
        received += chunk.length;
        if (received <= maxReplyBytes) chunks.push(chunk);
        else stop({ kind: 'blocked', reason: 'The server’s reply is too large to be Cairn’s.' });
      },
      end: () =>
        finish({ kind: 'reply', status, body: Buffer.concat(chunks).toString(), retryAfter }),
      error: (error) => finish(describeNetworkError(error)),
    });
    const tickMs = Math.min(1000, seconds * 100);
    const watch = setInterval(() => {
      const sentNow = transfer.sent();
      quietTicks = sentNow > sent ? 0 : quietTicks + 1;
      sent = sentNow;
      if (quietTicks * tickMs < seconds * 1000) return;
      stop({ kind: 'unreachable', reason: `The server did not answer for ${seconds} s.` });
    }, tickMs);
    signal?.addEventListener('abort', cancel);
  });
}
