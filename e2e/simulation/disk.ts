import type { RxDocumentData, RxStorageInstanceCreationParams } from 'rxdb/plugins/core';
import { getRxStorageMemory } from 'rxdb/plugins/storage-memory';
import type { AnyStorage } from '../../app/renderer/store/database';
import type { Journal } from '../../app/renderer/store/journal';
import type { PageCopy } from '../../app/renderer/store/pulled-pages';
import type { ChangeHeader } from '../../app/shared/changes/header';

type Documents = Map<string, RxDocumentData<unknown>>;

/** What outlives a kill. */
export class Disk {
  collections = new Map<string, Documents>();
  journal = new Map<string, readonly [ChangeHeader, string[]]>();
  pages = new Map<string, string>();

  copy(): Disk {
    const copy = new Disk();
    for (const [name, documents] of this.collections)
      copy.collections.set(name, new Map(documents));
    copy.journal = new Map(this.journal);
    copy.pages = new Map(this.pages);
    return copy;
  }
}

/** Runs an operation after a delay, in which the client may be killed or a write made to fail. */
export type Access = <T>(kind: 'read' | 'write', operation: () => T | Promise<T>) => Promise<T>;

export function journalOn(disk: Disk, access: Access): Journal {
  return {
    list: () => access('read', () => [...disk.journal.values()].map(([header]) => header)),
    read: (id) =>
      access('read', () => {
        const entry = disk.journal.get(id);
        if (!entry) throw new Error(`The journal has no change ${id}`);
        return entry[1];
      }),
    append: (header, parts) =>
      access('write', () => {
        disk.journal.set(header.id, [header, parts]);
      }),
    remove: (ids) =>
      access('write', () => {
        for (const id of ids) disk.journal.delete(id);
      }),
    noteDiscarded: () => Promise.resolve(),
  };
}

export function pageCopyOn(disk: Disk, access: Access): PageCopy {
  return {
    list: () => access('read', () => [...disk.pages.keys()]),
    read: (id) => access('read', () => disk.pages.get(id) ?? null),
    write: (entries) =>
      access('write', () => {
        for (const [id, json] of entries)
          if (json === null) disk.pages.delete(id);
          else disk.pages.set(id, json);
      }),
  };
}

/** RxDB's memory storage, filled from the disk when it opens and written through to it. */
export function storageOn(disk: Disk, access: Access): AnyStorage {
  const memory = { ...getRxStorageMemory(), collectionStates: new Map() } as AnyStorage;
  return {
    name: memory.name,
    rxdbVersion: memory.rxdbVersion,
    async createStorageInstance<T>(params: RxStorageInstanceCreationParams<T, unknown>) {
      const instance = await memory.createStorageInstance(params);
      if (params.collectionName === '_rxdb_internal') return instance;
      const stored = disk.collections.get(params.collectionName) ?? (new Map() as Documents);
      disk.collections.set(params.collectionName, stored);
      const write = instance.bulkWrite.bind(instance);
      const find = instance.findDocumentsById.bind(instance);
      const rows = [...stored.values()].map((document) => ({
        document: document as RxDocumentData<T>,
      }));
      if (rows.length > 0) await write(rows, 'load');

      instance.findDocumentsById = (ids, deleted) => access('read', () => find(ids, deleted));
      instance.bulkWrite = (written, context) =>
        access('write', async () => {
          const result = await write(written, context);
          for (const { document } of written) {
            const id = String(Reflect.get(document, 'id'));
            if (!result.error.some((error) => error.documentId === id)) stored.set(id, document);
          }
          return result;
        });
      return instance;
    },
  };
}
