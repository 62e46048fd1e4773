/** RxDB gives each collection of a store an IndexedDB database, named in this way. */
const DATABASE_NAME = /^rxdb-dexie-(.+?)--\d+--(.+)$/;

export const storeOf = (database: string): string | undefined => DATABASE_NAME.exec(database)?.[1];
export const collectionOf = (database: string): string | undefined =>
  DATABASE_NAME.exec(database)?.[2];

export async function listDatabases(store?: string): Promise<string[]> {
  const names = (await indexedDB.databases()).flatMap(({ name }) => name ?? []);
  return names.filter((name) => store === undefined || storeOf(name) === store).sort();
}

/** Says whether all of it went. */
export async function deleteStore(store: string): Promise<boolean> {
  const deletions = (await listDatabases(store)).map(
    (name) =>
      new Promise<boolean>((resolve) => {
        const request = indexedDB.deleteDatabase(name);
        request.onsuccess =
          request.onerror =
          request.onblocked =
            ({ type }: Event): void => {
              resolve(type === 'success');
            };
      }),
  );
  return (await Promise.all(deletions)).every(Boolean);
}
