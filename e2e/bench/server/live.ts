import { setTimeout } from 'node:timers/promises';
import { addUser } from '../../../app/server/users/users';
import { decodePage } from '../../../app/shared/sync/page';
import type { Checkpoint } from '../../../app/shared/sync/protocol';
import { Client, percentile, type Site } from './site';
import { creationOf } from './workload';

export const LIVE_CLIENTS = 200;
const PAUSE_MILLISECONDS = 100;
const PATIENCE_MILLISECONDS = 30_000;

export interface LiveFigures {
  readonly expected: number;
  readonly lost: number;
  /** From sending a note until a client has pulled it, in milliseconds. */
  readonly median: number;
  readonly p95: number;
}

/** Every client waits and pulls as a desktop does, while each in turn adds a note. */
export async function timeLiveClients({ database, urls }: Site): Promise<LiveFigures> {
  const followers: Client[] = [];
  const writers: Client[] = [];
  for (let index = 0; index < LIVE_CLIENTS; index++) {
    const token = await addUser(database, { name: `client ${index}`, role: 'editor' });
    for (const clients of [followers, writers])
      clients.push(new Client(urls[index % urls.length] ?? '', token));
  }
  await Promise.all([...followers, ...writers].map((client) => client.post('session', '{}')));
  const sentAt = new Map<string, number>();
  const delays: number[] = [];
  const deadline = performance.now() + LIVE_CLIENTS * PAUSE_MILLISECONDS + PATIENCE_MILLISECONDS;

  async function follow(client: Client): Promise<void> {
    const seen = new Set<string>();
    let checkpoint: Checkpoint | null = null;
    while (seen.size < LIVE_CLIENTS && performance.now() < deadline) {
      await client.post('wait', JSON.stringify({ checkpoint }));
      const page = decodePage(await client.post('pull', JSON.stringify({ checkpoint })));
      for (const { id } of page.notes) {
        if (!seen.has(id)) delays.push(performance.now() - (sentAt.get(id) ?? NaN));
        seen.add(id);
      }
      checkpoint = page.checkpoint;
    }
  }
  async function write(client: Client, index: number): Promise<void> {
    await setTimeout(1000 + index * PAUSE_MILLISECONDS);
    const edit = creationOf(index);
    sentAt.set(edit.note, performance.now());
    await client.push({ edits: [edit] });
  }
  await Promise.all([...followers.map(follow), ...writers.map(write)]);
  const expected = LIVE_CLIENTS ** 2;
  const [median, p95] = [percentile(delays, 0.5), percentile(delays, 0.95)];
  return { expected, lost: expected - delays.length, median, p95 };
}
