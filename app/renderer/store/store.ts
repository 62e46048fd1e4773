import type { Edit, Redaction } from '../../shared/changes/change';
import { editOf } from '../../shared/changes/edits';
import type { ChangeHeader } from '../../shared/changes/header';
import { isOvertaken } from '../../shared/changes/invert';
import { toParts } from '../../shared/changes/parts';
import type { Actor } from '../../shared/changes/permissions';
import type { Note } from '../../shared/notes/note';
import { cleanText, MAX_TAG_LENGTH, truncate } from '../../shared/notes/text';
import { decodePage, type Page } from '../../shared/sync/page';
import type { Checkpoint } from '../../shared/sync/protocol';
import { Advance } from './advance';
import { Batches } from './batches';
import { ChangeLog } from './change-log';
import { openDatabase, type AnyStorage, type Database } from './database';
import { Forecasts } from './forecasts';
import { Inverses } from './inverses';
import type { Journal } from './journal';
import { Outbox } from './outbox';
import { SerialQueue } from '../../shared/serial-queue';
import { PulledPages, type PageCopy } from './pulled-pages';
import { STORE_FORMAT, type StoreInfo } from './store-info';
import { Teams } from './teams';
import { undoStackOf } from './undo-stack';
import { NoteView } from './view';

/** All that the store takes from its surroundings. */
export interface StoreOptions {
  readonly name: string;
  readonly storage: AnyStorage;
  readonly journal: Journal;
  readonly copy: PageCopy;
  readonly actor: Actor;
  /** Such as "Cairn 1.2.0". */
  readonly client: string;
  readonly now: () => number;
  readonly newId: () => string;
}

export interface Opening {
  /** The database held nothing: a new profile, or one whose IndexedDB was lost. */
  readonly wasEmpty: boolean;
  /** The pulled notes came back from their copy. */
  readonly wasRefilled: boolean;
  /** How many changes came back from the journal. */
  readonly recovered: number;
}

export interface Reverted {
  readonly label: string;
  /** Notes on which a field was left alone, because someone had changed it since. */
  readonly spared: number;
  readonly noteIds: readonly string[];
}

const SWEEP_INTERVAL = 7 * 24 * 3600 * 1000;

/** The desktop's notes. Every write goes through here. */
export class Store {
  readonly teams: Teams;
  private readonly inverses: Inverses;
  private readonly reverts = new SerialQueue();
  private readonly upkeep = new SerialQueue();

  private constructor(
    private readonly options: StoreOptions,
    readonly database: Database,
    readonly view: NoteView,
    readonly outbox: Outbox,
    private readonly log: ChangeLog,
    private readonly pages: PulledPages,
    private readonly batches: Batches,
    private info: StoreInfo,
    readonly opening: Opening,
  ) {
    this.teams = new Teams(outbox, view, () => this);
    this.inverses = new Inverses(outbox, view, () => this.newForecasts());
  }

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
    const pages = new PulledPages(database.batches, options.copy);
    const loaded = await pages.load();
    const log = new ChangeLog(database, options.journal);
    const changes = await log.load();
    const info = loaded.info ?? {
      format: STORE_FORMAT,
      lineage: options.newId(),
      sweptAt: options.now(),
    };
    if (loaded.info)
      // The notes open without it, and housekeeping tries again.
      await pages.mend().catch((error: unknown) => {
        console.warn('Could not even out the two copies of the pulled notes:', error);
      });
    else await pages.writeInfo(info);

    const view = new NoteView(options.actor, info.lineage);
    const batches = new Batches(pages, view, info.lineage, options.newId);
    const outbox = new Outbox(log, view, changes.headers);
    const contained = batches.load(loaded.pages);
    const { wasEmpty } = loaded;
    const wasRefilled = wasEmpty && batches.checkpoint !== null;
    const opening = { wasEmpty, wasRefilled, recovered: changes.recovered };
    const store = new Store(options, database, view, outbox, log, pages, batches, info, opening);
    await outbox.resume(changes, contained);
    view.publish();
    return store;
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
    ahead?: Forecasts,
  ): Promise<boolean> {
    if (edits.length === 0) return Promise.resolve(true);
    // A second press of Enter must not make two changes with one id.
    if (this.outbox.headers.some(({ id }) => id === ahead?.change)) return this.outbox.save();
    return this.outbox.add(this.newHeader(label, edits, parts, ahead), edits, parts, ahead);
  }

  /** It must be claimed for a `commit`, or abandoned. */
  beginAdvance(): Advance {
    return new Advance(this.newForecasts(), this.log);
  }

  /** A moderator's change, which cannot be undone. */
  redact(label: string, note: Note, redact: Redaction): Promise<boolean> {
    return this.commitForGood('redaction', label, [editOf(note, { redact })]);
  }

  /** Makes a change that is not on the undo stack. */
  commitForGood(
    kind: 'redaction' | 'publication',
    label: string,
    edits: readonly Edit[],
  ): Promise<boolean> {
    const parts = toParts(edits);
    return this.outbox.add({ ...this.newHeader(label, edits, parts), kind }, edits, parts);
  }

  /** Takes back the last change, or the last undo, as a new change. Null if there is none. */
  revert(kind: 'undo' | 'redo'): Promise<Reverted | null> {
    return this.reverts.run(async () => {
      const target = undoStackOf(this.outbox.ours)[kind];
      if (!target) return null;
      const inverse = await this.inverses.take(target);
      if (!inverse) return null;
      const { edits, parts, ahead } = inverse;
      const spared = edits.filter((edit) => {
        const note = this.view.get(edit.note);
        return note && isOvertaken(edit, note);
      }).length;
      const header = {
        ...this.newHeader(target.label, edits, parts, ahead),
        kind,
        reverts: target.id,
        // The team may have changed while the edits were being read.
        team: target.team ?? this.outbox.team,
      };
      void this.outbox.add(header, edits, parts, ahead);
      return { label: target.label, spared, noteIds: edits.map((edit) => edit.note) };
    });
  }

  /** Works out the undo of a bulk edit ahead of time, so that it is as quick as the edit was. */
  prepareUndo(): Promise<void> {
    return this.reverts.run(() => this.inverses.prepare());
  }

  setActor(actor: Actor): void {
    this.view.setActor(actor);
    this.view.publish();
  }

  /** For a page that replication is about to store. Returns the id to store it under. */
  async expectPage(json: string): Promise<string> {
    const id = this.batches.documentId();
    await this.pages.expect(id, json);
    return id;
  }

  /** For a page that replication has stored. Its notes replace my changes in one step. */
  receive(batchId: string, page: Page): void {
    this.pages.arrived(batchId);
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
      for (const document of documents) await this.pages.write([document]);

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
      this.teams.update();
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
      await this.pages.mend();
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

  /** For a change that is worked out before it is made. They serve one `commit`. */
  newForecasts(): Forecasts {
    const { newId, client } = this.options;
    return new Forecasts(
      this.view.contextOf({ id: newId(), client, madeAt: 0, lineage: this.lineage }),
    );
  }

  private async writeInfo(info: StoreInfo): Promise<void> {
    await this.pages.writeInfo(info);
    this.info = info;
  }

  private newHeader(
    label: string,
    edits: readonly Edit[],
    parts: readonly string[],
    ahead?: Forecasts,
  ): ChangeHeader {
    return {
      id: ahead?.change ?? this.options.newId(),
      label: truncate(cleanText(label), MAX_TAG_LENGTH),
      client: this.options.client,
      madeAt: this.options.now(),
      order: (this.outbox.headers.at(-1)?.order ?? 0) + 1,
      kind: 'edit',
      notes: edits.length,
      parts: parts.length,
      lineage: this.info.lineage,
      team: this.outbox.team,
      state: 'waiting',
    };
  }
}
