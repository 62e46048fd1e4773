import type { Note } from '../../shared/notes/note';
import { decodePage, encodePage, type Page } from '../../shared/sync/page';
import { MAX_PULL_NOTES, type Checkpoint } from '../../shared/sync/protocol';
import type { PulledPages } from './pulled-pages';
import type { NoteView } from './view';

interface Batch {
  readonly id: string;
  /** The notes that its document holds. */
  readonly slots: readonly number[];
  /** For how many of them it has the newest state. */
  live: number;
}

const MIN_LIVE_SHARE = 0.8;
const SMALL_BATCH = 200;
const MAX_SMALL_BATCHES = 16;

/** The pulled pages: loads them into the view, and rewrites those that later pages have hollowed out. */
export class Batches {
  checkpoint: Checkpoint | null = null;
  /** The slots of the notes that a moderator has taken text out of. */
  readonly redacted = new Set<number>();
  private batches = new Set<Batch>();
  /** By slot: the batch that holds the note's newest state. */
  private homes: (Batch | undefined)[] = [];
  /** Documents of other lineages, left by a switch of server. */
  private strays: string[] = [];

  constructor(
    private readonly pages: PulledPages,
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
    const newest: number[] = [];
    const slots = page.notes.map((note) => {
      const received = this.view.receive(note);
      if (received !== undefined) newest.push(received);
      const slot = received ?? this.view.slotOf(note.id) ?? -1;
      if (note.redactedAt !== undefined) this.redacted.add(slot);
      return slot;
    });
    this.register(id, slots, newest);
    if (page.checkpoint.seq >= (this.checkpoint?.seq ?? 0)) this.checkpoint = page.checkpoint;
    return page;
  }

  startLineage(lineage: string): void {
    this.strays = [...this.strays, ...[...this.batches].map((batch) => batch.id)];
    this.lineage = lineage;
    this.checkpoint = null;
    this.batches = new Set();
    this.homes = [];
    this.redacted.clear();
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
    if (await this.dropSuperseded()) return true;
    const victims = this.chooseVictims(maxSmall);
    const { checkpoint } = this;
    if (victims.length === 0 || !checkpoint) return false;

    const liveSlots = (): number[] =>
      victims.flatMap((batch) => batch.slots.filter((slot) => this.homes[slot] === batch));
    const slots = liveSlots();
    const notes = slots
      .map((slot) => this.view.pulledAt(slot))
      .filter((note): note is Note => note !== undefined);
    const id = this.documentId();
    await this.pages.write([[id, encodePage({ checkpoint, remaining: 0, contains: [], notes })]]);
    // A pull may have landed meanwhile, so ask again which notes are still here.
    this.register(id, slots, liveSlots());
    await this.removeDocuments(victims.map((batch) => batch.id));
    for (const batch of victims) this.batches.delete(batch);
    return true;
  }

  /**
   * Removes a few pages whose notes have all been superseded, and says whether there were any.
   * That needs no copying, and whatever superseded them holds a checkpoint at least as late.
   */
  async dropSuperseded(): Promise<boolean> {
    const dead = [...this.batches]
      .filter(({ live, slots }) => live === 0 && slots.length > 0)
      .slice(0, 4);
    await this.removeDocuments(dead.map((batch) => batch.id));
    for (const batch of dead) this.batches.delete(batch);
    return dead.length > 0;
  }

  private chooseVictims(maxSmall: number): Batch[] {
    const all = [...this.batches];
    const tooManySmall = all.filter((batch) => batch.slots.length < SMALL_BATCH).length > maxSmall;
    const isWasteful = (batch: Batch): boolean =>
      batch.slots.length < SMALL_BATCH
        ? tooManySmall
        : batch.live < batch.slots.length * MIN_LIVE_SHARE;
    const victims: Batch[] = [];
    let live = 0;
    for (const batch of all.filter((each) => isWasteful(each) || this.mayHoldRedactedText(each))) {
      if (victims.length > 0 && live + batch.live > MAX_PULL_NOTES) break;
      victims.push(batch);
      live += batch.live;
    }
    return victims;
  }

  private mayHoldRedactedText(batch: Batch): boolean {
    if (this.redacted.size === 0 || batch.live === batch.slots.length) return false;
    return batch.slots.some((slot) => this.homes[slot] !== batch && this.redacted.has(slot));
  }

  private register(id: string, slots: readonly number[], newest: readonly number[]): void {
    const batch: Batch = { id, slots, live: newest.length };
    this.batches.add(batch);
    for (const slot of newest) {
      const home = this.homes[slot];
      if (home) home.live--;
      this.homes[slot] = batch;
    }
  }

  private removeDocuments(ids: readonly string[]): Promise<void> {
    return this.pages.write(ids.map((id) => [id, null]));
  }
}
