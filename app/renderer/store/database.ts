import {
  addRxPlugin,
  createRxDatabase,
  normalizeMangoQuery,
  prepareQuery,
  type BulkWriteRow,
  type RxCollection,
  type RxDatabase,
  type RxDocumentData,
  type RxJsonSchema,
  type RxStorage,
  type RxStorageInstance,
} from 'rxdb/plugins/core';
import { getLocalDocStateByParent, RxDBLocalDocumentsPlugin } from 'rxdb/plugins/local-documents';
import { getRxStorageMemory, type RxStorageMemory } from 'rxdb/plugins/storage-memory';

/** Payloads are JSON text: IndexedDB stores one string far faster than a tree of objects. */
export interface JsonDocument {
  id: string;
  data: { json: string };
}

const SCHEMA: RxJsonSchema<JsonDocument> = {
  version: 0,
  primaryKey: 'id',
  type: 'object',
  properties: {
    id: { type: 'string', maxLength: 128 },
    data: { type: 'object', properties: { json: { type: 'string' } }, required: ['json'] },
  },
  required: ['id', 'data'],
};

export type AnyStorage = RxStorage<unknown, unknown>;
export type Entry = readonly [id: string, json: string | null];
type Instance = RxStorageInstance<JsonDocument, unknown, unknown>;
type Collections = Record<'changes' | 'batches', RxCollection<JsonDocument>>;

/** Reads and writes below RxDB's document and query caches, which would hold every payload twice. */
export class Table {
  constructor(private readonly instance: Instance) {}

  async readAll(): Promise<Map<string, string>> {
    const { schema } = this.instance;
    const selector = { _deleted: { $eq: false } };
    const query = normalizeMangoQuery<RxDocumentData<JsonDocument>>(schema, { selector });
    return byId((await this.instance.query(prepareQuery(schema, query))).documents);
  }

  async read(ids: string[]): Promise<Map<string, string>> {
    return byId(await this.instance.findDocumentsById(ids, false));
  }

  /** Writes each entry, or removes it when its JSON is null, in one transaction. */
  async write(entries: readonly Entry[]): Promise<void> {
    if (entries.length === 0) return;
    const stored = await this.instance.findDocumentsById(
      entries.map(([id]) => id),
      true,
    );
    const [failure] = await this.put(
      entries,
      new Map(stored.map((document) => [document.id, document])),
    );
    if (failure) throw new Error(`The store refused a write (status ${failure.status})`);
  }

  /** The same for entries that are most likely new, without first looking for them. */
  async insert(entries: readonly Entry[]): Promise<void> {
    if ((await this.put(entries, new Map())).length > 0) await this.write(entries);
  }

  private async put(
    entries: readonly Entry[],
    previous: ReadonlyMap<string, RxDocumentData<JsonDocument>>,
  ): Promise<{ status: number }[]> {
    const rows = entries.map(([id, json]): BulkWriteRow<JsonDocument> => ({
      previous: previous.get(id),
      document: {
        id,
        data: { json: json ?? '' },
        _deleted: json === null,
        _attachments: {},
        _rev: '',
        _meta: { lwt: 1 },
      },
    }));
    return (await this.instance.bulkWrite(rows, 'cairn')).error;
  }

  /** Drops the markers that removed documents leave. It reads the whole table, so do it rarely. */
  async sweep(): Promise<void> {
    await this.instance.cleanup(0);
  }
}

const byId = (documents: RxDocumentData<JsonDocument>[]): Map<string, string> =>
  new Map(documents.map(({ id, data }) => [id, data.json]));

export interface Database {
  readonly rx: RxDatabase<Collections>;
  /** One header for each of my actions. Only pushed. */
  readonly changes: Table;
  /** The edits of those actions, as local documents of `changes`. */
  readonly parts: Table;
  /** One document for each pulled page. Only pulled. */
  readonly batches: Table;
}

export async function openDatabase(name: string, storage: AnyStorage): Promise<Database> {
  addRxPlugin(RxDBLocalDocumentsPlugin);
  const rx = await createRxDatabase<Collections>({
    name,
    storage: withVolatileReplicationState(storage),
    multiInstance: false,
  });
  try {
    const { changes, batches } = await rx.addCollections<Collections>({
      changes: { schema: SCHEMA, localDocuments: true },
      batches: { schema: SCHEMA },
    });
    // The buffer serves RxDB's queries, which are not used, and would keep a hundred pages alive.
    batches._changeEventBuffer.limit = 1;
    const local = await getLocalDocStateByParent(changes);
    return {
      rx,
      changes: new Table(changes.storageInstance),
      parts: new Table(local.storageInstance as Instance),
      batches: new Table(batches.storageInstance),
    };
  } catch (error) {
    await rx.close();
    throw error;
  }
}

/**
 * RxDB remembers what it has pushed by wall-clock time, so after a clock is set back it would skip
 * new changes for good. Kept in memory, its state starts empty and every change is offered again.
 */
function withVolatileReplicationState(storage: AnyStorage): AnyStorage {
  const emptyMemory = (): RxStorageMemory => ({
    ...getRxStorageMemory(),
    collectionStates: new Map(),
  });
  return {
    name: storage.name,
    rxdbVersion: storage.rxdbVersion,
    createStorageInstance: (params) =>
      params.collectionName.startsWith('rx-replication-meta')
        ? (emptyMemory() as AnyStorage).createStorageInstance(params)
        : storage.createStorageInstance(params),
  };
}
