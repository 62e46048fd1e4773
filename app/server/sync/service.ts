import type { z } from 'zod';
import { VIEWER_REASON } from '../../shared/changes/permissions';
import { describeIssue } from '../../shared/changes/schema';
import type { Page } from '../../shared/sync/page';
import {
  MAX_WAIT_SECONDS,
  partRequestSchema,
  pullRequestSchema,
  pushRequestSchema,
  waitRequestSchema,
  type PartReply,
  type PartRequest,
  type PullRequest,
  type PushReply,
  type PushRequest,
  type PushResult,
  type SessionReply,
  type SyncRoute,
  type WaitReply,
  type WaitRequest,
} from '../../shared/sync/protocol';
import {
  templatesRequestSchema,
  type TemplatesReply,
  type TemplatesRequest,
} from '../../shared/templates/template';
import { readServer, type Database } from '../database/database';
import { systemEnvironment, type Environment } from '../environment';
import { ServerError } from '../errors';
import { Aborted, commitChange, commitOrAbort, loggedChanges } from '../notes/commit';
import { exchangeTemplates } from '../templates/exchange';
import { authenticate } from '../users/users';
import { verifyCheckpoint } from './checkpoint';
import { CommitSignal } from './commit-signal';
import { readPage } from './pull';
import { pushChanges } from './push';
import { RecentPages } from './recent-pages';
import { dropAbandonedParts, stagePart } from './staging';

function parse<T>(schema: z.ZodType<T>, body: unknown): T {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  throw new ServerError('invalid', `The request is not valid (${describeIssue(parsed.error)}).`);
}

/**
 * The sync protocol without HTTP. Each operation checks its token in its own transaction, and
 * fails with a `ServerError`.
 */
export class SyncService {
  private readonly commits = new CommitSignal();
  private readonly pages = new RecentPages();
  private stopping = false;

  private constructor(
    readonly serverId: string,
    private readonly database: Database,
    private readonly environment: Environment,
  ) {
    database.onNews(() => this.commits.notify());
  }

  static async open(
    database: Database,
    environment: Environment = systemEnvironment,
  ): Promise<SyncService> {
    return new SyncService((await database.read(readServer)).id, database, environment);
  }

  /** Takes a request's parsed JSON, unchecked, and gives the JSON of its reply. */
  async answer(
    route: SyncRoute,
    token: string,
    body: unknown,
    abort?: AbortSignal,
  ): Promise<string> {
    switch (route) {
      case 'session':
        return JSON.stringify(await this.session(token));
      case 'push':
        return JSON.stringify(await this.push(token, parse(pushRequestSchema, body)));
      case 'part':
        return JSON.stringify(await this.part(token, parse(partRequestSchema, body)));
      case 'pull':
        return this.pages.encode(await this.pull(token, parse(pullRequestSchema, body)));
      case 'wait':
        return JSON.stringify(await this.wait(token, parse(waitRequestSchema, body), abort));
      case 'templates':
        return JSON.stringify(await this.templates(token, parse(templatesRequestSchema, body)));
    }
  }

  async session(token: string): Promise<SessionReply> {
    const { name, role } = await this.database.read((db) => authenticate(db, token));
    return { server: this.serverId, user: { name, role } };
  }

  async push(token: string, { checkpoint, changes }: PushRequest): Promise<PushReply> {
    const pushWith = (commit: typeof commitChange): Promise<PushResult[]> =>
      this.database.write(async (db, server) => {
        const user = await authenticate(db, token);
        await verifyCheckpoint(db, server, checkpoint);
        await dropAbandonedParts(db, this.environment.now());
        return pushChanges(db, user, changes, this.environment, commit);
      });
    const results = await pushWith(commitOrAbort).catch((error: unknown) => {
      if (error instanceof Aborted) return pushWith(commitChange);
      throw error;
    });
    return { results };
  }

  part(token: string, request: PartRequest): Promise<PartReply> {
    return this.database.write(async (db) => {
      const user = await authenticate(db, token);
      if (user.role === 'viewer') throw new ServerError('forbidden', VIEWER_REASON);
      const isLate = (await loggedChanges(db, [request.change])).size > 0;
      if (!isLate) await stagePart(db, user.key, request, this.environment.now());
      return { stored: true };
    });
  }

  pull(token: string, request: PullRequest): Promise<Page> {
    return this.database.read(async (db) => {
      await authenticate(db, token);
      const server = await readServer(db);
      await verifyCheckpoint(db, server, request.checkpoint);
      return readPage(db, server, request, this.pages);
    });
  }

  async wait(token: string, request: WaitRequest, abort?: AbortSignal): Promise<WaitReply> {
    const { checkpoint, seconds = MAX_WAIT_SECONDS } = request;
    const deadline = performance.now() + seconds * 1000;
    while (!this.stopping && !abort?.aborted) {
      const seen = this.commits.count;
      const changed = await this.database.read(async (db) => {
        await authenticate(db, token);
        const server = await readServer(db);
        await verifyCheckpoint(db, server, checkpoint);
        return server.last_seq > (checkpoint?.seq ?? 0);
      });
      const left = deadline - performance.now();
      if (changed || left <= 0) return { changed };
      await this.commits.sleep(seen, left, abort);
    }
    return { changed: false };
  }

  templates(token: string, request: TemplatesRequest): Promise<TemplatesReply> {
    return this.database[request.changes.length > 0 ? 'write' : 'read'](async (db) =>
      exchangeTemplates(db, await authenticate(db, token), request, this.environment.now()),
    );
  }

  /** Ends every long poll, now and from now on. */
  stopWaiting(): void {
    this.stopping = true;
    this.commits.notify();
  }
}
