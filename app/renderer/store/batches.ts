import type { Note } from '../../shared/notes/note';
import { decodePage, encodePage, type Page } from '../../shared/sync/page';
import { MAX_PULL_NOTES, type Checkpoint } from '../../shared/sync/protocol';
import type { Table } from './database';
import type { NoteView } from './view';

interface Batch {
  readonly id: string;
  /** How many notes its document holds. */
  readonly size: number;
  /** The notes for which it was the newest when it came. */
  readonly slots: readonly number[];
  /** Those for which it still is. */
  live: number;
}

const MIN_LIVE_SHARE = 0.8;
const SMALL_BATCH = 200;
const MAX_SMALL_BATCHES = 16;

/** The pulled pages: loads them into the view, and rewrites those that later pages have hollowed out. */
export class Batches {
  checkpoint: Checkpoint | null = null;
  private batches = new Set<Batch>();
  /** By slot: the batch that holds the note's newest state. */
  private homes: (Batch | undefined)[] = [];
  /** Documents of other lineages, left by a switch of server. */
  private strays: string[] = [];

  constructor(
    private readonly table: Table,
    private readonly view: NoteView,
    private lineage: string,
    private readonly newId: () => string,
  ) {}

  /** Returns the changes that the pages say they contain. */
  load(documents: ReadonlyMap<string, string>): string[] {
    return [...documents].flatMap(([id, json]) => {
      if (id.startsWith(`${this.lineage}/`)) return this.add(id, decodePage(json)).contains;
      this.strays.push(id);
      return [];
    });
  }

  documentId(lineage = this.lineage): string {
    return `${lineage}/${this.newId()}`;
  }

  /** For a page whose document is stored. */
  add(id: string, page: Page): Page {
    const slots = page.notes
      .map((note) => this.view.receive(note))
      .filter((slot) => slot !== undefined);
    this.register(id, page.notes.length, slots);
    if (page.checkpoint.seq >= (this.checkpoint?.seq ?? 0)) this.checkpoint = page.checkpoint;
    return page;
  }

  startLineage(lineage: string): void {
    this.strays = [...this.strays, ...[...this.batches].map((batch) => batch.id)];
    this.lineage = lineage;
    this.checkpoint = null;
    this.batches = new Set();
    this.homes = [];
    this.view.startLineage(lineage);
  }

  /**
   * Does one page's worth of compaction, and says whether it found any to do. The copy is written
   * before the originals go; after a kill in between, `load` meets each note twice and keeps one.
   */
  async compactSome(maxSmall = MAX_SMALL_BATCHES): Promise<boolean> {
    if (this.strays.length > 0) {
      await this.removeDocuments(this.strays.slice(0, 8));
      this.strays = this.strays.slice(8);
      return true;
    }
    const victims = this.chooseVictims(maxSmall);
    const { checkpoint } = this;
    if (victims.length === 0 || !checkpoint) return false;

    const liveSlots = (): number[] =>
      victims.flatMap((batch) => batch.slots.filter((slot) => this.homes[slot] === batch));
    const notes = liveSlots()
      .map((slot) => this.view.pulledAt(slot))
      .filter((note): note is Note => note !== undefined);
    const id = this.documentId();
    await this.table.write([[id, encodePage({ checkpoint, remaining: 0, contains: [], notes })]]);
    // A pull may have landed meanwhile, so ask again which notes are still here.
    this.register(id, notes.length, liveSlots());
    await this.removeDocuments(victims.map((batch) => batch.id));
    for (const batch of victims) this.batches.delete(batch);
    return true;
  }

  private chooseVictims(maxSmall: number): Batch[] {
    const all = [...this.batches];
    const tooManySmall = all.filter((batch) => batch.size < SMALL_BATCH).length > maxSmall;
    const isWasteful = (batch: Batch): boolean =>
      batch.size < SMALL_BATCH ? tooManySmall : batch.live < batch.size * MIN_LIVE_SHARE;
    const victims: Batch[] = [];
    let live = 0;
    for (const batch of all.filter(isWasteful)) {
      if (victims.length > 0 && live + batch.live > MAX_PULL_NOTES) break;
      victims.push(batch);
      live += batch.live;
    }
    return victims;
  }

  private register(id: string, size: number, slots: readonly number[]): void {
    const batch: Batch = { id, size, slots, live: slots.length };
    this.batches.add(batch);
    for (const slot of slots) {
      const home = this.homes[slot];
      if (home) home.live--;
      this.homes[slot] = batch;
    }
  }

  private removeDocuments(ids: readonly string[]): Promise<void> {
    return this.table.write(ids.map((id) => [id, null]));
  }
}
