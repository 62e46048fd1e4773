import type { z } from 'zod';
import { secondsAskedBy } from '../../shared/retry-after';
import { revivePage, pageReplySchema, type Page, type WirePage } from '../../shared/sync/page';
import {
  errorReplySchema,
  partReplySchema,
  PROTOCOL,
  pushReplySchema,
  sessionReplySchema,
  waitReplySchema,
  type Checkpoint,
  type ErrorReply,
  type Exchange,
  type PullRequest,
  type PushResult,
  type SessionReply,
  type SyncRoute,
  type WaitRequest,
} from '../../shared/sync/protocol';
import {
  templatesReplySchema,
  type TemplatesReply,
  type TemplatesRequest,
} from '../../shared/templates/template';
import { SyncError, type Problem } from './problem';
import { PauseAsked } from './retrier';

export type Transport = (route: SyncRoute, body: string, signal: AbortSignal) => Promise<Exchange>;

export interface PulledPage {
  readonly page: Page;
  /** The reply as it came, which is what gets stored. */
  readonly json: string;
}

export const REPLACED: Problem = {
  kind: 'replaced',
  reason: 'This is not the server that your notes came from.',
};

/** The sync routes as calls. Whatever is not a proper reply becomes a `SyncError`. */
export class ServerClient {
  constructor(
    private readonly transport: Transport,
    /** The id of the server that was joined. */
    private readonly server: string,
    private readonly signal: AbortSignal,
    private readonly onReply?: () => void,
  ) {}

  async session(): Promise<SessionReply> {
    return (await this.call('session', '{}', sessionReplySchema)).reply;
  }

  /** Each change is given as JSON, since its edits are stored that way. */
  async push(checkpoint: Checkpoint | null, changes: readonly string[]): Promise<PushResult[]> {
    const body = `{"checkpoint":${JSON.stringify(checkpoint)},"changes":[${changes.join(',')}]}`;
    return (await this.call('push', body, pushReplySchema)).reply.results;
  }

  async sendPart(change: string, index: number, edits: string): Promise<void> {
    await this.call(
      'part',
      `{"change":"${change}","index":${index},"edits":${edits}}`,
      partReplySchema,
    );
  }

  async pull(request: PullRequest): Promise<PulledPage> {
    const { reply, json } = await this.call<WirePage>(
      'pull',
      JSON.stringify(request),
      pageReplySchema,
    );
    if (reply.remaining > 0 && reply.checkpoint.seq <= (request.checkpoint?.seq ?? 0))
      throw new SyncError({
        kind: 'failed',
        reason: 'The server says that it has more notes, but does not send them. Tell your admin.',
      });
    return { page: revivePage(reply), json };
  }

  async wait(request: WaitRequest): Promise<boolean> {
    return (await this.call('wait', JSON.stringify(request), waitReplySchema)).reply.changed;
  }

  async templates(request: TemplatesRequest): Promise<TemplatesReply> {
    return (await this.call('templates', JSON.stringify(request), templatesReplySchema)).reply;
  }

  private async call<T>(
    route: SyncRoute,
    body: string,
    schema: z.ZodType<T>,
  ): Promise<{ reply: T; json: string }> {
    this.signal.throwIfAborted();
    const exchange = await this.transport(route, body, this.signal);
    this.signal.throwIfAborted();
    if (exchange.kind !== 'reply')
      throw new SyncError({
        kind: exchange.kind === 'blocked' ? 'failed' : 'offline',
        reason: exchange.reason,
      });

    const reply = parseJson(exchange.body);
    // The reply itself is passed on, not the schema's copy, so members added later are kept.
    if (exchange.status === 200 && schema.safeParse(reply).success) {
      this.onReply?.();
      return { reply: reply as T, json: exchange.body };
    }
    const error = errorReplySchema.safeParse(reply).data?.error;
    const problem = error ? this.problemOf(error) : strangerProblem(exchange.status);
    const code = exchange.status === 413 ? 'too-large' : error?.code;
    const seconds = secondsAskedBy(exchange.retryAfter);
    throw seconds > 0 ? new PauseAsked(problem, code, seconds) : new SyncError(problem, code);
  }

  private problemOf({ code, message, server, protocols = [] }: ErrorReply['error']): Problem {
    switch (code) {
      case 'unauthorized':
        return {
          kind: 'signed-out',
          reason:
            server && server !== this.server
              ? 'The server was wiped or replaced, so your invite no longer works. Ask your admin for a new one.'
              : 'The server no longer accepts your invite: it was revoked. Ask your admin for a new one.',
        };
      case 'history-lost':
        return { kind: 'restored', reason: 'The server was restored from an older backup.' };
      case 'different-server':
        return REPLACED;
      case 'unsupported-protocol':
        return {
          kind: 'failed',
          reason: protocols.some((protocol) => protocol > PROTOCOL)
            ? 'The server speaks a newer sync protocol than this app. Update Cairn on this computer.'
            : 'The server speaks an older sync protocol than this app. Ask your admin to update it.',
        };
      case 'unavailable':
        return { kind: 'offline', reason: message };
      default:
        return { kind: 'failed', reason: message };
    }
  }
}

function strangerProblem(status: number): Problem {
  if (status === 429)
    return { kind: 'failed', reason: 'A proxy before the server limits requests (HTTP 429).' };
  if (status >= 502 && status <= 504)
    return {
      kind: 'offline',
      reason: `The server is not answering behind its proxy (HTTP ${status}).`,
    };
  if (status < 400 || status === 511)
    return {
      kind: 'offline',
      reason:
        'Something other than the server answered. This network may want you to sign in through a browser.',
    };
  return {
    kind: 'failed',
    reason: `Something other than a Cairn server answered (HTTP ${status}).`,
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
