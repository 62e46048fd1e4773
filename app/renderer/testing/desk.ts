import { randomUUID } from 'node:crypto';
import { expect, onTestFinished, vi } from 'vitest';
import { creations, noteId } from '../../server/testing/fixtures';
import { addComment, setFields } from '../../shared/changes/edits';
import { readField, tagField } from '../../shared/notes/fields';
import { isOpenConflict } from '../../shared/notes/note';
import { Store } from '../store/store';
import { Sync } from '../sync/sync';
import { Disk } from './disk';
import { byId, TestServer, UNREACHABLE } from './server';

export const eventually = (check) => vi.waitFor(check, { timeout: 15_000, interval: 5 });

export const tagOf = (note, key) => readField(note, tagField(key));

export const openConflicts = (note) => note.conflicts.filter(isOpenConflict);

export const commentsOf = (note) => note.comments.map(({ text }) => text);

const passAll = (request) => request.pass();

/** One person's real store and sync, through any number of runs. It starts offline. */
export class Desk {
  disk = new Disk();
  clockError = 0;
  requests = [];
  /** Stands between sync and the server: takes `{ route, body, pass }`, and gives the exchange. */
  link = passAll;
  databaseName = `cairn-${randomUUID()}`;

  constructor(name, server) {
    Object.assign(this, { name, server });
    onTestFinished(() => this.close());
  }

  async open() {
    this.store = await Store.open({
      name: this.databaseName,
      storage: this.disk.storage,
      journal: this.disk.journal,
      copy: this.disk.copy,
      actor: { name: this.name, role: 'editor' },
      client: 'Test',
      now: () => Date.now() + this.clockError,
      newId: randomUUID,
    });
    this.sync = new Sync(this.store, (route, json, signal) => {
      const pass = () => this.server.answer(this.name, route, json, signal);
      const request = { route, body: JSON.parse(json), pass };
      this.requests.push(request);
      return new Promise((resolve, reject) => {
        const cancel = () => resolve(UNREACHABLE);
        signal.addEventListener('abort', cancel);
        Promise.resolve(this.link(request))
          .then(resolve, reject)
          .finally(() => signal.removeEventListener('abort', cancel));
      });
    });
    return this;
  }

  async close() {
    const { store, sync } = this;
    this.store = this.sync = undefined;
    await sync?.connect(null);
    await store?.close();
  }

  /** A disk that was failing fails until the old run is over, so that run can mend nothing. */
  async restart() {
    await this.close();
    this.disk.mend();
    await this.open();
  }

  get status() {
    return this.sync.status$.value;
  }

  get notes() {
    return byId(this.store.view.all.filter(Boolean));
  }

  get held() {
    return this.store.outbox.held;
  }

  note(n) {
    return this.store.view.get(noteId(n));
  }

  sent(route) {
    return this.requests.filter((request) => request.route === route).map(({ body }) => body);
  }

  setTag(n, key, value) {
    return this.store.commit(`Set ${key}`, [setFields(this.note(n), [[tagField(key), value]])]);
  }

  comment(n, text) {
    return this.store.commit('Comment', [addComment(this.note(n), text)]);
  }

  mendLink() {
    this.link = passAll;
  }

  connect() {
    return this.sync.connect(this.server.id);
  }

  /** Waits for a status, cutting short every backoff on the way. */
  reaches(kind) {
    return eventually(() => {
      const { status } = this;
      if (status.kind === 'stuck' && kind !== 'stuck') this.sync.syncNow();
      expect(status.kind, JSON.stringify(status)).toBe(kind);
      return status;
    });
  }

  /** Goes online until it is up to date, and then offline again. */
  async syncOnce() {
    await this.connect();
    await this.reaches('up-to-date');
    await this.sync.connect(null);
    await this.store.outbox.settled();
  }

  async expectInStep() {
    expect(this.store.outbox.waiting).toEqual([]);
    expect(this.notes).toEqual(await this.server.notes());
  }
}

/** A server with this many notes by ben, and two desks that have pulled them. */
export async function openDesks(count = 2) {
  const server = await TestServer.start();
  if (count > 0) await server.receive(creations(count));
  const ana = await new Desk('ana', server).open();
  const ben = await new Desk('ben', server).open();
  await syncInTurn(ana, ben);
  return { server, ana, ben };
}

export async function syncInTurn(...desks) {
  for (const desk of desks) await desk.syncOnce();
}
