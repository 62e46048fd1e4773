import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { Agent, request, type IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import type { Database } from '../../../app/server/database/database';
import { openStorage } from '../../../app/server/database/open';
import type { Edit } from '../../../app/shared/changes/change';
import { pushReplySchema, syncPath, type SyncRoute } from '../../../app/shared/sync/protocol';
import { createSchema } from '../../../build/postgres/schema';
import { Server } from '../../../build/runtime/server';

/** An empty database, and `cairn serve` processes on it. */
export interface Site {
  readonly database: Database;
  readonly urls: readonly string[];
}

export async function withSite<T>(
  postgresUrl: string | undefined,
  processes: number,
  work: (site: Site) => Promise<T>,
): Promise<T> {
  const dataDir = await mkdtemp(path.join(tmpdir(), 'cairn-bench-'));
  const schema = postgresUrl ? await createSchema(postgresUrl) : undefined;
  const database = await openStorage({ dataDir, databaseUrl: schema?.url });
  const servers = Array.from({ length: processes }, () => new Server(dataDir));
  try {
    process.env.CAIRN_DATABASE_URL = schema?.url ?? '';
    await Promise.all(servers.map((server) => server.start()));
    return await work({ database, urls: servers.map((server) => server.url) });
  } finally {
    delete process.env.CAIRN_DATABASE_URL;
    await Promise.all(servers.map((server) => server.stop()));
    await database.close();
    await schema?.drop();
    await rm(dataDir, { recursive: true });
  }
}

/** Keeps one connection open, as a desktop does. It is lighter than `fetch`, on cores that the server shares. */
export class Client {
  private readonly agent = new Agent({ keepAlive: true });

  constructor(
    private readonly url: string,
    private readonly token: string,
  ) {}

  async post(route: SyncRoute, body: string): Promise<string> {
    const headers = { authorization: `Bearer ${this.token}`, 'content-type': 'application/json' };
    const sent = request(this.url + syncPath(route), {
      method: 'POST',
      headers,
      agent: this.agent,
    });
    const [response] = (await once(sent.end(body), 'response')) as [IncomingMessage];
    const reply = await text(response);
    if (response.statusCode !== 200) throw new Error(`${route} failed: ${reply}`);
    return reply;
  }

  async push(content: { edits: readonly Edit[] } | { id: string; parts: number }): Promise<void> {
    const info = {
      id: crypto.randomUUID(),
      label: 'Edit',
      client: 'Benchmark',
      madeAt: Date.now(),
    };
    const changes = [{ ...info, ...content }];
    const reply = await this.post('push', JSON.stringify({ checkpoint: null, changes }));
    if (pushReplySchema.parse(JSON.parse(reply)).results[0]?.outcome !== 'applied')
      throw new Error(`The server did not take a change: ${reply}`);
  }

  async pushInParts(parts: readonly string[]): Promise<void> {
    const id = crypto.randomUUID();
    for (const [index, edits] of parts.entries())
      await this.post('part', `{"change":"${id}","index":${index},"edits":${edits}}`);
    await this.push({ id, parts: parts.length });
  }
}

export const percentile = (samples: readonly number[], share: number): number =>
  samples.toSorted((a, b) => a - b)[Math.ceil(samples.length * share) - 1] ?? NaN;
