import { getRxStorageDexie } from 'rxdb/plugins/storage-dexie';
import { Subject } from 'rxjs';
import { ask } from '../bridge';
import type { AnyStorage } from '../store/database';
import { listDatabases } from './databases';

/** Fires when a database that was open turns out to be gone. Only a fresh start rebuilds it. */
export const erased$ = new Subject<void>();

/**
 * IndexedDB, through RxDB's Dexie storage. A failed write makes Chromium close every connection,
 * and RxDB never opens one again, so each operation here does that first.
 */
export function durableStorage(): AnyStorage {
  // Chromium's default durability reports a write before it is on the disk.
  const storage = getRxStorageDexie({ chromeTransactionDurability: 'strict' });
  const createStorageInstance: typeof storage.createStorageInstance = async (params) => {
    const instance = await storage.createStorageInstance(params);
    const reopen = async (): Promise<void> => {
      const { dexieDb } = await instance.internals;
      if (dexieDb.isOpen() || instance.closed) return;
      // Chromium erases a store that it finds corrupt, and opening would make an empty one.
      if ((await listDatabases()).includes(dexieDb.name)) await dexieDb.open();
      else {
        if (!(await ask('store.diskTrouble'))) erased$.next();
        throw new Error('The store on this computer was lost, and is being rebuilt.');
      }
    };
    const guard =
      <Args extends unknown[], Result>(operation: (...args: Args) => Promise<Result>) =>
      async (...args: Args): Promise<Result> => {
        try {
          await reopen();
          return await operation(...args);
        } catch (cause) {
          const trouble = await ask('store.diskTrouble');
          throw trouble ? new Error(trouble, { cause }) : cause;
        }
      };
    instance.bulkWrite = guard(instance.bulkWrite.bind(instance));
    instance.findDocumentsById = guard(instance.findDocumentsById.bind(instance));
    instance.query = guard(instance.query.bind(instance));
    instance.cleanup = guard(instance.cleanup.bind(instance));
    return instance;
  };
  return { name: storage.name, rxdbVersion: storage.rxdbVersion, createStorageInstance };
}
