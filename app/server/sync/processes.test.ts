import { once } from 'node:events';
import { expect, test } from 'vitest';
import { cairn } from '../../cli/testing/command';
import { decodePage } from '../../shared/sync/page';
import { syncPath } from '../../shared/sync/protocol';
import {
  change,
  creation,
  creations,
  noteId,
  openForTest,
  setting,
  storageArguments,
  temporaryStorage,
} from '../testing/fixtures';
import { addUser } from '../users/users';
import { openStorage } from '../database/open';

async function serve(storage, token) {
  const { child, ended } = cairn('serve', ...storageArguments(storage), '--port', '0');
  const [line] = await Promise.race([
    once(child.stdout, 'data'),
    ended.then(({ stderr }) => [stderr]),
  ]);
  expect(line).toContain('listening on');
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  async function post(route, request) {
    const url = line.trim().split(' ').at(-1) + syncPath(route);
    const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(request) });
    const text = await response.text();
    expect(response.status, text).toBe(200);
    return route === 'pull' ? decodePage(text) : JSON.parse(text);
  }
  async function push(sent) {
    const { results } = await post('push', { checkpoint: null, changes: [sent] });
    expect(results).toEqual([{ id: sent.id, outcome: 'applied' }]);
  }
  return { child, ended, post, push };
}

const addAna = (database) => addUser(database, { name: 'ana', role: 'editor' });

test('a puller misses nothing while writers race through two processes', async () => {
  const storage = await temporaryStorage();
  const token = await addAna(await openForTest(storage));
  const servers = await Promise.all([serve(storage, token), serve(storage, token)]);
  const [WRITERS, ROUNDS] = [6, 12];
  await servers[0].push(change([creation(0)]));

  // Slow and quick transactions mix, and every one of them also edits the same note.
  const made = [creation(0)];
  async function write(writer) {
    for (let round = 0; round < ROUNDS; round++) {
      const edits = creations(writer % 3 ? 1 : 25, (writer * ROUNDS + round + 1) * 100);
      made.push(...edits);
      await servers[writer % 2].push(
        change([...edits, setting(0, 1, [`tag:${writer}.${round}`, null, 'x'])]),
      );
    }
  }
  const seen = new Map();
  async function follow() {
    let [checkpoint, remaining] = [null, 0];
    for (let turn = 0; seen.get(noteId(0))?.tags.length !== WRITERS * ROUNDS || remaining; turn++) {
      const server = servers[turn % 2];
      expect(await server.post('wait', { checkpoint })).toEqual({ changed: true });
      const page = await server.post('pull', { checkpoint, limit: 40 });
      for (const note of page.notes) seen.set(note.id, note);
      ({ checkpoint, remaining } = page);
    }
  }
  await Promise.all([follow(), ...Array.from({ length: WRITERS }, (_, writer) => write(writer))]);

  const numbers = [...seen.values()].map((note) => note.number).sort((a, b) => a - b);
  expect(numbers).toEqual(made.map((_, index) => index + 1));
  expect(seen.get(noteId(0)).version).toBe(WRITERS * ROUNDS + 1);
});

test('every acknowledged write survives SIGKILL under load, and no change is left in part', async () => {
  const storage = await temporaryStorage();
  // Closed, so that the next start has to recover what the kill left.
  const database = await openStorage(storage);
  const token = await addAna(database).finally(() => database.close());
  const SIZE = 10;
  const [sent, acknowledged] = [[], []];
  for (const killAfter of [15, 40]) {
    const server = await serve(storage, token);
    async function write() {
      for (;;) {
        const next = change(creations(SIZE, sent.length * SIZE));
        sent.push(next);
        await server.push(next);
        if (acknowledged.push(next) >= killAfter) server.child.kill('SIGKILL');
      }
    }
    const ends = await Promise.allSettled(Array.from({ length: 8 }, write));
    expect(ends.map(({ reason }) => reason.name)).toEqual(Array(8).fill('TypeError'));
    await server.ended;
  }

  const server = await serve(storage, token);
  const pullAll = async () => (await server.post('pull', { checkpoint: null })).notes;
  const stored = new Set((await pullAll()).map((note) => note.id));
  const countOf = ({ edits }) => edits.filter((edit) => stored.has(edit.note)).length;
  expect(acknowledged.length).toBeGreaterThanOrEqual(40);
  expect(acknowledged.map(countOf)).toEqual(acknowledged.map(() => SIZE));
  expect(new Set(sent.map(countOf))).toEqual(new Set([0, SIZE]));

  await server.post('push', { checkpoint: null, changes: sent });
  expect((await pullAll()).map((note) => note.version)).toEqual(Array(sent.length * SIZE).fill(1));
});
