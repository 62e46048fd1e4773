import type { Edit, Redaction } from '../../shared/changes/change';
import { editOf } from '../../shared/changes/edits';
import type { ChangeHeader } from '../../shared/changes/header';
import { invertEdit, isOvertaken } from '../../shared/changes/invert';
import { readPart, toParts } from '../../shared/changes/parts';
import type { Actor } from '../../shared/changes/permissions';
import type { Note } from '../../shared/notes/note';
import { cleanText, MAX_TAG_LENGTH, truncate } from '../../shared/notes/text';
import { decodePage, type Page } from '../../shared/sync/page';
import type { Checkpoint } from '../../shared/sync/protocol';
import { Advance } from './advance';
import { Batches } from './batches';
import { ChangeLog } from './change-log';
import { openDatabase, type AnyStorage, type Database } from './database';
import type { Journal } from './journal';
import { Outbox } from './outbox';
import { SerialQueue } from '../../shared/serial-queue';
import { INFO_ID, parseStoreInfo, STORE_FORMAT, type StoreInfo } from './store-info';
import { undoStackOf } from './undo-stack';
import { NoteView } from './view';

/** All that the store takes from its surroundings. */
export interface StoreOptions {
  readonly name: string;
  readonly storage: AnyStorage;
  readonly journal: Journal;
  readonly actor: Actor;
  /** Such as "Cairn 1.2.0". */
  readonly client: string;
  readonly now: () => number;
  readonly newId: () => string;
}

export interface Opening {
  /** The database held nothing: a new profile, or one whose IndexedDB was lost. */
  readonly wasEmpty: boolean;
  /** How many changes came back from the journal. */
  readonly recovered: number;
}

export interface Reverted {
  readonly label: string;
  /** Notes on which a field was left alone, because someone had changed it since. */
  readonly spared: number;
  readonly noteIds: readonly string[];
}

interface Inverse {
  readonly of: string;
  readonly edits: Edit[];
  readonly parts: string[];
}

/** In notes. Fewer take no time anyway, and more would take too much memory, unless they are a small share. */
const PREPARED_UNDO = { least: 1000, most: 20_000, share: 0.2 };
const SWEEP_INTERVAL = 7 * 24 * 3600 * 1000;

/** The desktop's notes. Every write goes through here. */
export class Store {
  private prepared: Inverse | null = null;
  private readonly reverts = new SerialQueue();
  private readonly upkeep = new SerialQueue();

  private constructor(
    private readonly options: StoreOptions,
    readonly database: Database,
    readonly view: NoteView,
    readonly outbox: Outbox,
    private readonly log: ChangeLog,
    private readonly batches: Batches,
    private info: StoreInfo,
    readonly opening: Opening,
  ) {}

  static async open(options: StoreOptions): Promise<Store> {
    const database = await openDatabase(options.name, options.storage);
    try {
      return await Store.load(options, database);
    } catch (error) {
      await database.rx.close();
      throw error;
    }
  }

  private static async load(options: StoreOptions, database: Database): Promise<Store> {
    const infoJson = (await database.batches.read([INFO_ID])).get(INFO_ID);
    const info: StoreInfo = infoJson
      ? parseStoreInfo(infoJson)
      : { format: STORE_FORMAT, lineage: options.newId(), sweptAt: options.now() };
    const log = new ChangeLog(database, options.journal);
    const [documents, changes] = await Promise.all([database.batches.readAll(), log.load()]);
    if (!documents.delete(INFO_ID)) await database.batches.write([[INFO_ID, JSON.stringify(info)]]);

    const view = new NoteView(options.actor, info.lineage);
    const batches = new Batches(database.batches, view, info.lineage, options.newId);
    const outbox = new Outbox(log, view, changes.headers);
    await outbox.resume(changes, batches.load(documents));
    view.publish();
    const opening = { wasEmpty: !infoJson, recovered: changes.recovered };
    return new Store(options, database, view, outbox, log, batches, info, opening);
  }

  get checkpoint(): Checkpoint | null {
    return this.batches.checkpoint;
  }

  get lineage(): string {
    return this.info.lineage;
  }

  /**
   * Makes one change, which shows at once, and resolves to whether it is on disk. One that is not
   * stays in the outbox until it is. `parts` spares writing the edits out when they came as text.
   */
  commit(
    label: string,
    edits: readonly Edit[],
    parts = toParts(edits),
    advance?: Advance,
  ): Promise<boolean> {
    if (edits.length === 0) return Promise.resolve(true);
    const header = this.newHeader(label, edits, parts);
    if (!advance?.claim(parts)) return this.outbox.add(header, edits, parts);
    const { change: id, madeAt } = advance.context.stamp;
    return this.outbox.add({ ...header, id, madeAt }, edits, parts, advance);
  }

  /** It must be given to `commit`, or abandoned. */
  beginAdvance(): Advance {
    const { newId, now, client } = this.options;
    const start = { id: newId(), client, madeAt: now(), lineage: this.lineage };
    return new Advance(this.view.contextOf(start), this.log);
  }

  /** A moderator's change, which cannot be undone. */
  redact(label: string, note: Note, redact: Redaction): Promise<boolean> {
    const edits = [editOf(note, { redact })];
    const parts = toParts(edits);
    return this.outbox.add(
      { ...this.newHeader(label, edits, parts), kind: 'redaction' },
      edits,
      parts,
    );
  }

  /** Takes back the last change, or the last undo, as a new change. Null if there is none. */
  revert(kind: 'undo' | 'redo'): Promise<Reverted | null> {
    return this.reverts.run(async () => {
      const target = undoStackOf(this.outbox.headers)[kind];
      if (!target) return null;
      const inverse = await this.inverseOf(target);
      if (!inverse) return null;
      const { edits, parts } = inverse;
      const spared = edits.filter((edit) => {
        const note = this.view.get(edit.note);
        return note && isOvertaken(edit, note);
      }).length;
      const header = { ...this.newHeader(target.label, edits, parts), kind, reverts: target.id };
      void this.outbox.add(header, edits, parts);
      return { label: target.label, spared, noteIds: edits.map((edit) => edit.note) };
    });
  }

  /** Works out the undo of a bulk edit ahead of time, so that it is as quick as the edit was. */
  prepareUndo(): Promise<void> {
    return this.reverts.run(async () => {
      const target = undoStackOf(this.outbox.headers).undo;
      const most = Math.max(PREPARED_UNDO.most, this.view.all.length * PREPARED_UNDO.share);
      const isWorthIt = target && target.notes >= PREPARED_UNDO.least && target.notes <= most;
      this.prepared = isWorthIt ? await this.inverseOf(target) : null;
    });
  }

  setActor(actor: Actor): void {
    this.view.setActor(actor);
    this.view.publish();
  }

  newBatchId(): string {
    return this.batches.documentId();
  }

  /** For a page that replication has stored. Its notes replace my changes in one step. */
  receive(batchId: string, page: Page): void {
    this.batches.add(batchId, page);
    this.outbox.confirm(page.contains);
  }

  /**
   * Replaces all that was pulled by another server's pages. What that server lacks is saved first,
   * as a change that goes before all others; with `heldBecause` it is kept but not sent.
   */
  switchLineage(
    pages: readonly string[],
    lacking: readonly Edit[],
    heldBecause?: string,
  ): Promise<void> {
    return this.upkeep.run(async () => {
      const lineage = this.options.newId();
      const documents = pages.map((json) => [this.batches.documentId(lineage), json] as const);
      for (const document of documents) await this.database.batches.write([document]);

      if (lacking.length > 0) {
        const parts = toParts(lacking);
        const header: ChangeHeader = {
          ...this.newHeader('Send back what the server lacks', lacking, parts),
          kind: 'resend',
          order: (this.outbox.headers[0]?.order ?? 1) - 1,
          state: heldBecause ? 'held' : 'waiting',
          reason: heldBecause,
        };
        if (!(await this.outbox.add(header, lacking, parts)))
          throw new Error('The notes to send back could not be saved.');
      }

      await this.writeInfo({ ...this.info, lineage });
      this.batches.startLineage(lineage);
      for (const [id, json] of documents) this.batches.add(id, decodePage(json));
      this.view.publish();
    });
  }

  /** The cheap part of `tidySome`, which need not wait for a quiet moment. */
  dropSuperseded(): Promise<boolean> {
    return this.upkeep.run(() => this.batches.dropSuperseded());
  }

  /** Does a little housekeeping, and says whether there may be more to do. */
  tidySome(maxSmallPages?: number): Promise<boolean> {
    return this.upkeep.run(async () => {
      if (await this.batches.compactSome(maxSmallPages)) return true;
      if (this.batches.redacted.size > 0) await this.outbox.expire(this.changesBeforeRedactions());
      const now = this.options.now();
      if (Math.abs(now - this.info.sweptAt) < SWEEP_INTERVAL) return false;
      const { changes, parts, batches } = this.database;
      for (const table of [changes, parts, batches]) await table.sweep();
      await this.writeInfo({ ...this.info, sweptAt: now });
      return false;
    });
  }

  async close(): Promise<void> {
    await this.reverts.run(() => this.upkeep.run(() => this.outbox.settled()));
    await this.log.settled();
    await this.database.rx.close();
  }

  /** Their stored edits may hold the text that was redacted. */
  private changesBeforeRedactions(): Set<string> {
    const ids = new Set<string>();
    for (const slot of this.batches.redacted) {
      const {
        history = [],
        comments = [],
        conflicts = [],
        redactedAt = 0,
      } = this.view.pulledAt(slot) ?? {};
      for (const { stamp } of [...history, ...comments, ...conflicts])
        if ((stamp.receivedAt ?? Infinity) <= redactedAt) ids.add(stamp.change);
    }
    return ids;
  }

  /** Null if the change has been discarded meanwhile. */
  private async inverseOf(target: ChangeHeader): Promise<Inverse | null> {
    if (this.prepared?.of === target.id) {
      const { prepared } = this;
      await this.outbox.settled();
      return this.outbox.headers.some(({ id }) => id === target.id) ? prepared : null;
    }
    const inverse: Inverse = { of: target.id, edits: [], parts: [] };
    // A part at a time, so that the window is never held for long.
    for (let index = 0; index < target.parts; index++) {
      const part = await this.outbox.readPartIfKept(target, index);
      if (part === undefined) return null;
      const edits = readPart(part).map((edit) => invertEdit(edit, target.id));
      inverse.edits.push(...edits);
      inverse.parts.push(...toParts(edits));
    }
    return inverse;
  }

  private async writeInfo(info: StoreInfo): Promise<void> {
    await this.database.batches.write([[INFO_ID, JSON.stringify(info)]]);
    this.info = info;
  }

  private newHeader(label: string, edits: readonly Edit[], parts: readonly string[]): ChangeHeader {
    return {
      id: this.options.newId(),
      label: truncate(cleanText(label), MAX_TAG_LENGTH),
      client: this.options.client,
      madeAt: this.options.now(),
      order: (this.outbox.headers.at(-1)?.order ?? 0) + 1,
      kind: 'edit',
      notes: edits.length,
      parts: parts.length,
      lineage: this.info.lineage,
      state: 'waiting',
    };
  }
}
