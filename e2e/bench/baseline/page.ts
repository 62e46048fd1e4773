import { createRxDatabase, type RxCollection, type RxJsonSchema } from 'rxdb/plugins/core';
import { replicateRxCollection } from 'rxdb/plugins/replication';
import { getRxStorageDexie } from 'rxdb/plugins/storage-dexie';
import type { NoteRecord } from '../../../app/shared/exchange/record';

export interface NoteDocument extends Pick<NoteRecord, 'id' | 'description'> {
  tags: { key: string; value: string }[];
}

export type Baseline = typeof baseline;

const SCHEMA: RxJsonSchema<NoteDocument> = {
  version: 0,
  primaryKey: 'id',
  type: 'object',
  properties: {
    id: { type: 'string', maxLength: 36 },
    description: { type: 'string' },
    tags: { type: 'array' },
  },
  required: ['id'],
};

async function open(): Promise<RxCollection<NoteDocument>> {
  const storage = getRxStorageDexie({ chromeTransactionDurability: 'strict' });
  const database = await createRxDatabase({ name: 'baseline', storage, multiInstance: false });
  return (await database.addCollections({ notes: { schema: SCHEMA } }))
    .notes as RxCollection<NoteDocument>;
}

const opening = open();
const listing = opening.then(async (notes) => {
  const all = await notes.find().exec();
  document.body.textContent = `${all.length} notes`;
  // A query that stayed cached would be brought up to date in the steps that follow.
  notes._queryCache._map.clear();
  return notes;
});

async function timed(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

function check(what: string, found: number, expected: number): void {
  if (found !== expected) throw new Error(`The baseline ${what} ${found} of ${expected} notes.`);
}

const fetchPage = async (url: string, index: number): Promise<NoteDocument[]> =>
  (await (await fetch(`${url}/${index}`)).json()) as NoteDocument[];

/** Each step returns the time that its RxDB call took, with nothing parsed, planned or drawn. */
const baseline = {
  async import(url: string, pages: number): Promise<number> {
    const notes = await listing;
    const fetching = Array.from({ length: pages }, (_, index) => fetchPage(url, index));
    const documents = (await Promise.all(fetching)).flat();
    return timed(async () => {
      check('inserted', (await notes.bulkInsert(documents)).success.length, documents.length);
    });
  },

  async search(text: string): Promise<number> {
    const notes = await listing;
    const has = { $regex: text, $options: 'i' };
    const $or = [
      { description: has },
      { events: { $elemMatch: { text: has } } },
      { tags: { $elemMatch: { value: has } } },
    ];
    return timed(() => notes.find({ selector: { $or } }).exec());
  },

  async tagAndUndo(key: string, value: string): Promise<[tag: number, undo: number]> {
    const notes = await listing;
    const found = await notes.find({ selector: { tags: { $elemMatch: { key, value } } } }).exec();
    const before = found.map((note) => note.toMutableJSON());
    const checked = { key: 'checked', value: '1' };
    const after = before.map((note) => ({ ...note, tags: [...note.tags, checked] }));
    const write = (documents: NoteDocument[]): Promise<number> =>
      timed(async () => {
        check('wrote', (await notes.bulkUpsert(documents)).success.length, documents.length);
      });
    return [await write(after), await write(before)];
  },

  async sync(url: string, batchSize: number, count: number): Promise<number> {
    const collection = await listing;
    const time = await timed(() =>
      replicateRxCollection<NoteDocument, { next: number }>({
        collection,
        replicationIdentifier: 'pull',
        live: false,
        waitForLeadership: false,
        pull: {
          batchSize,
          async handler(checkpoint) {
            const index = checkpoint?.next ?? 0;
            const page = await fetchPage(url, index);
            const documents = page.map((note) => ({ ...note, _deleted: false }));
            return { documents, checkpoint: { next: index + 1 } };
          },
        },
      }).awaitInitialReplication(),
    );
    check('pulled', await collection.count().exec(), count);
    return time;
  },
};

Object.assign(globalThis, { baseline });
