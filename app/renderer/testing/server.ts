import { cpSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import { onTestFinished } from 'vitest';
import { openDatabase } from '../../server/database/sqlite';
import { ServerError } from '../../server/errors';
import { SyncService } from '../../server/sync/service';
import { change, noteId, temporaryFolder } from '../../server/testing/fixtures';
import { addUser } from '../../server/users/users';

export const reply = (status, body) => ({ kind: 'reply', status, body });
export const UNREACHABLE = { kind: 'unreachable', reason: 'The connection broke off.' };

/** The real service behind one address, with what an admin can do to its data. */
export class TestServer {
  tokens = {};

  static async start() {
    const server = new TestServer();
    await server.wipe();
    return server;
  }

  get id() {
    return this.service.serverId;
  }

  async wipe() {
    await this.serve(temporaryFolder());
    for (const name of ['ana', 'ben'])
      this.tokens[name] = await addUser(this.database, { name, role: 'editor' });
  }

  /** Call it while nothing is being pushed. */
  backUp() {
    return copyOf(this.folder);
  }

  restore(backup) {
    return this.serve(copyOf(backup));
  }

  /** Makes SQLite itself report a full disk, as soon as its file has to grow. */
  setFull(isFull) {
    const pages = sql.raw(isFull ? '1' : '1000000');
    return this.database.write((db) => sql`pragma max_page_count = ${pages}`.execute(db));
  }

  async answer(name, route, body, signal) {
    // As over a network, so that a loop of instant replies cannot starve the timers.
    await setImmediate();
    const { service } = this;
    try {
      return reply(200, await service.answer(route, this.tokens[name], JSON.parse(body), signal));
    } catch (error) {
      if (!(error instanceof ServerError)) throw error;
      return reply(error.status, JSON.stringify(error.toReply(service.serverId)));
    }
  }

  /** A change by ben, from a desktop that the test does not run. */
  async receive(edits) {
    const request = { checkpoint: null, changes: [change(edits)] };
    const [result] = (await this.service.push(this.tokens.ben, request)).results;
    if (result.outcome !== 'applied') throw new Error(JSON.stringify(result));
  }

  async notes() {
    const notes = [];
    for (let page = { checkpoint: null, remaining: 1 }; page.remaining > 0;) {
      page = await this.service.pull(this.tokens.ben, { checkpoint: page.checkpoint });
      notes.push(...page.notes);
    }
    return byId(notes);
  }

  async note(n) {
    return (await this.notes()).find((note) => note.id === noteId(n));
  }

  async serve(folder) {
    const database = await openDatabase(folder);
    const service = await SyncService.open(database);
    onTestFinished(() => (service.stopWaiting(), database.close()));
    const former = this.service;
    Object.assign(this, { folder, database, service });
    former?.stopWaiting();
  }
}

export const byId = (notes) => notes.toSorted((a, b) => a.id.localeCompare(b.id));

function copyOf(folder) {
  const copy = temporaryFolder();
  cpSync(folder, copy, { recursive: true, filter: (file) => !file.endsWith('-shm') });
  return copy;
}
