import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { createSchema } from '../../../build/postgres/schema';
import { openStorage } from '../database/open';
import { openMemoryDatabase } from '../database/sqlite';
import { systemEnvironment } from '../environment';
import { SyncService } from '../sync/service';
import { addUser } from '../users/users';

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cairn-server-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  return folder;
}

/** Set in the run of the tests that is on PostgreSQL. */
export const POSTGRES_URL = inject('postgresUrl');

/** An empty place for a database of the kind that this run is on, for `openStorage`. */
export async function temporaryStorage() {
  if (!POSTGRES_URL) return { dataDir: temporaryFolder() };
  const schema = await createSchema(POSTGRES_URL);
  onTestFinished(schema.drop);
  return { databaseUrl: schema.url };
}

export const storageArguments = ({ dataDir, databaseUrl }) =>
  databaseUrl ? ['--database-url', databaseUrl] : ['--data', dataDir];

export async function openForTest(storage) {
  const database = await (storage ? openStorage(storage) : openMemoryDatabase());
  onTestFinished(() => database.close());
  return database;
}

export const noteId = (n) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;

export const creation = (n, state = {}) => ({
  note: noteId(n),
  base: 0,
  steps: [
    {
      create: {
        status: 'open',
        description: `Note ${n}`,
        lat: 460_500_000,
        lon: 145_000_000,
        tags: [],
        ...state,
      },
    },
  ],
});

export const creations = (count, from = 1) =>
  Array.from({ length: count }, (_, index) => creation(from + index));

export const setting = (n, base, ...set) => ({ note: noteId(n), base, steps: [{ set }] });

export const change = (edits, members = {}) => ({
  id: randomUUID(),
  label: 'Edit',
  client: 'Test',
  madeAt: 1000,
  edits,
  ...members,
});

/** A service with the editors ana and ben, on this run's kind of database unless given a storage or a folder. */
export async function openTeam(place) {
  const clock = { time: 5000 };
  const environment = { ...systemEnvironment, now: () => clock.time };
  const storage = typeof place === 'string' ? { dataDir: place } : place;
  const database = await openForTest(storage ?? (POSTGRES_URL && (await temporaryStorage())));
  const service = await SyncService.open(database, environment);
  const ana = await addUser(database, { name: 'ana', role: 'editor' });
  const ben = await addUser(database, { name: 'ben', role: 'editor' });
  return {
    clock,
    database,
    service,
    ana,
    ben,
    push: async (changes, token = ana) =>
      (await service.push(token, { checkpoint: null, changes })).results,
    pull: (request = {}) => service.pull(ana, { checkpoint: null, ...request }),
    rows: (table) => database.read((db) => db.selectFrom(table).selectAll().execute()),
  };
}

/** Runs `work` in a read, and gives its result with the queries that it made. */
export function recordQueries(database, work) {
  return database.read(async (db) => {
    const queries = [];
    const recorder = {
      transformQuery({ node, queryId }) {
        pending.set(queryId, node);
        return node;
      },
      async transformResult({ result, queryId }) {
        queries.push(db.getExecutor().compileQuery(pending.get(queryId), queryId));
        return result;
      },
    };
    const pending = new Map();
    return { result: await work(db.withPlugin(recorder)), queries };
  });
}
