import { getRxStorageMemory } from 'rxdb/plugins/storage-memory';

/** A desktop's database and journal, in memory. They outlive a store, and their writes can fail. */
export class Disk {
  /** The target of every write asked for: `journal`, `copy`, or a collection's name. */
  writes = [];
  /** Given a write's target, says whether it fails. */
  fails = (_target) => false;
  journaled = new Map();
  copied = new Map();
  discarded = [];
  memory = { ...getRxStorageMemory(), collectionStates: new Map() };

  storage = {
    name: this.memory.name,
    rxdbVersion: this.memory.rxdbVersion,
    createStorageInstance: async (params) => {
      const instance = await this.memory.createStorageInstance(params);
      const bulkWrite = instance.bulkWrite.bind(instance);
      instance.bulkWrite = (...args) => this.write(params.collectionName, () => bulkWrite(...args));
      return instance;
    },
  };

  journal = {
    list: async () => [...this.journaled.values()].map(({ header }) => header),
    read: async (id) => this.journaled.get(id).parts,
    append: (header, parts) =>
      this.write('journal', () => {
        const present = this.journaled.get(header.id)?.header;
        if (!present || present.team?.server !== header.team?.server)
          this.journaled.set(header.id, { header, parts });
      }),
    remove: (ids) => this.write('journal', () => ids.forEach((id) => this.journaled.delete(id))),
    noteDiscarded: async (ids) => void this.discarded.push(...ids),
  };

  copy = {
    list: async () => [...this.copied.keys()],
    read: async (id) => this.copied.get(id),
    write: (entries) =>
      this.write('copy', () => {
        for (const [id, json] of entries)
          if (json === null) this.copied.delete(id);
          else this.copied.set(id, json);
      }),
  };

  loseDatabase() {
    this.memory.collectionStates.clear();
  }

  /** Lets this many more writes through, and none after them, as a kill would. */
  dieAfter(count) {
    const last = this.writes.length + count;
    this.fails = () => this.writes.length > last;
    return { struck: () => this.writes.length > last };
  }

  mend() {
    this.fails = () => false;
  }

  async write(target, perform) {
    this.writes.push(target);
    if (this.fails(target)) throw new DOMException('No room is left.', 'QuotaExceededError');
    return perform();
  }
}
