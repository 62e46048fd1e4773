import type { Entry, Table } from './database';
import { INFO_ID, parseStoreInfo, type StoreInfo } from './store-info';

/** The second copy of the pulled pages, kept outside IndexedDB by the main process. */
export interface PageCopy {
  list(): Promise<string[]>;
  /** Null when it proves damaged. The copy is then empty, since one with a hole is of no use. */
  read(id: string): Promise<string | null>;
  /** All or nothing. Null removes a document. */
  write(entries: readonly Entry[]): Promise<void>;
}

export interface LoadedPages {
  /** Undefined when neither place has a store. */
  readonly info: StoreInfo | undefined;
  readonly pages: ReadonlyMap<string, string>;
  /** The database had no store: a new profile, or one whose IndexedDB was lost. */
  readonly wasEmpty: boolean;
}

/**
 * The pulled pages on disk, in RxDB and in the copy, so that either can be lost offline. A place
 * counts as whole once it has the store's info, which is therefore written last.
 */
export class PulledPages {
  private readonly lackingInTable = new Map<string, string>();
  private readonly lackingInCopy = new Map<string, string>();
  /** In the copy, and not yet in RxDB. */
  private arriving: string | undefined;

  constructor(
    private readonly table: Table,
    private readonly copy: PageCopy,
  ) {}

  /** All that either place has. It writes nothing: `mend` evens them out. */
  async load(): Promise<LoadedPages> {
    const ownInfo = (await this.table.read([INFO_ID])).get(INFO_ID);
    // A newer store is refused before its pages are looked at.
    if (ownInfo) parseStoreInfo(ownInfo);
    const stored = await this.table.readAll();
    const copied = await this.readCopy(stored).catch((error: unknown) => {
      if (!ownInfo) throw error;
      console.warn('Could not read the copy of the pulled notes:', error);
      return new Map<string, string>();
    });
    const pages = new Map([...copied, ...stored]);
    const infoJson = pages.get(INFO_ID);
    pages.delete(INFO_ID);
    for (const [id, json] of infoJson ? [...pages, [INFO_ID, infoJson] as const] : pages) {
      if (!stored.has(id)) this.lackingInTable.set(id, json);
      if (copied.get(id) !== json) this.lackingInCopy.set(id, json);
    }
    return { info: infoJson ? parseStoreInfo(infoJson) : undefined, pages, wasEmpty: !ownInfo };
  }

  /** Gives each place what `load` found only in the other. */
  async mend(): Promise<void> {
    for (const [place, lacking] of [
      [this.copy, this.lackingInCopy],
      [this.table, this.lackingInTable],
    ] as const)
      for (const entry of lacking) {
        await place.write([entry]);
        lacking.delete(entry[0]);
      }
  }

  /** Null removes a page. */
  async write(entries: readonly Entry[]): Promise<void> {
    if (entries.length === 0) return;
    await this.copy.write(entries);
    await this.table.write(entries);
    for (const [id] of entries) {
      this.lackingInCopy.delete(id);
      this.lackingInTable.delete(id);
    }
  }

  async writeInfo(info: StoreInfo): Promise<void> {
    await this.mend();
    await this.write([[INFO_ID, JSON.stringify(info)]]);
  }

  /** Copies a page that replication is about to store, in place of one that it never stored. */
  async expect(id: string, json: string): Promise<void> {
    const abandoned: Entry[] = this.arriving ? [[this.arriving, null]] : [];
    await this.copy.write([...abandoned, [id, json]]);
    this.arriving = id;
  }

  arrived(id: string): void {
    if (this.arriving === id) this.arriving = undefined;
  }

  /** A page never changes, so those in `stored` are not read again. */
  private async readCopy(stored: ReadonlyMap<string, string>): Promise<Map<string, string>> {
    const documents = new Map<string, string>();
    for (const id of await this.copy.list()) {
      const json = (id === INFO_ID ? undefined : stored.get(id)) ?? (await this.copy.read(id));
      if (json === null) return new Map();
      documents.set(id, json);
    }
    return documents;
  }
}
