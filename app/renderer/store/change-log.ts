import { changeHeaderSchema, type ChangeHeader } from '../../shared/changes/header';
import { SerialQueue } from '../../shared/serial-queue';
import type { Database } from './database';
import { PARTS_AT_ONCE, type Journal } from './journal';

export const partId = (changeId: string, index: number): string => `${changeId}/${index}`;

const partIds = ({ id, parts }: ChangeHeader): string[] =>
  Array.from({ length: parts }, (_, index) => partId(id, index));

/** Among the parts: the ids of the changes that have had parts written ahead of their headers. */
const AHEAD_ID = 'ahead';

export interface LoadedChanges {
  readonly headers: ChangeHeader[];
  /** The parts of the waiting changes, by change. */
  readonly parts: Map<string, string[]>;
  /** Changes that only one of the two places has whole, to be saved again. */
  readonly uneven: ChangeHeader[];
  /** How many of those came back from the journal. */
  readonly recovered: number;
  /** Confirmed changes that the journal has yet to drop. */
  readonly leftovers: string[];
}

/** My changes on disk, in RxDB and in the journal. Callers make one write at a time. */
export class ChangeLog {
  /** By change: how many of its parts are stored ahead. */
  private readonly ahead = new Map<string, number>();
  private readonly aheadWrites = new SerialQueue();

  constructor(
    private readonly database: Database,
    private readonly journal: Journal,
  ) {}

  async load(): Promise<LoadedChanges> {
    const [documents, journaled] = await Promise.all([
      this.database.changes.readAll(),
      this.journal.list(),
    ]);
    const stored = [...documents.values()].map((json) =>
      changeHeaderSchema.parse(JSON.parse(json)),
    );
    const inJournal = new Set(journaled.map((header) => header.id));
    const recovered = journaled.filter((header) => !documents.has(header.id));
    const headers = [...stored, ...recovered].sort((a, b) => a.order - b.order);

    await this.dropStrayParts(headers);

    const waiting = headers.filter((header) => header.state === 'waiting');
    const found = await this.database.parts.read(waiting.flatMap(partIds));
    const parts = new Map<string, string[]>();
    for (const header of waiting) parts.set(header.id, await this.completeParts(header, found));

    const isConfirmed = (header: ChangeHeader): boolean => header.state === 'confirmed';
    return {
      headers,
      parts,
      uneven: headers.filter(
        (header) => !isConfirmed(header) && !(documents.has(header.id) && inJournal.has(header.id)),
      ),
      recovered: recovered.length,
      leftovers: stored
        .filter((header) => isConfirmed(header) && inJournal.has(header.id))
        .map(({ id }) => id),
    };
  }

  /** The header is written last, so in RxDB as in the journal a change is whole or absent. */
  async save(header: ChangeHeader, parts: string[]): Promise<void> {
    const outcomes = await Promise.allSettled([
      this.journal.append(header, parts),
      this.writeParts(header, parts),
    ]);
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    await this.database.changes.insert([[header.id, JSON.stringify(header)]]);
  }

  saveInJournal(header: ChangeHeader, parts: string[]): Promise<void> {
    return this.journal.append(header, parts);
  }

  /** For a change that may yet be made. Unlike the other writes, these may come at any time. */
  writeAhead(id: string, index: number, part: string): void {
    if (index === 0) this.ahead.set(id, 0);
    this.inAdvance(async () => {
      // Stray parts are found by counting up, so there must be no gap.
      if (this.ahead.get(id) !== index) return;
      if (index === 0)
        await this.database.parts.write([[AHEAD_ID, JSON.stringify([...this.ahead.keys()])]]);
      await this.database.parts.insert([[partId(id, index), part]]);
      this.ahead.set(id, index + 1);
    });
  }

  dropAhead(id: string): void {
    this.inAdvance(async () => {
      await this.dropParts(id);
      this.ahead.delete(id);
    });
  }

  /** Resolves when all that was asked of `writeAhead` and `dropAhead` has ended. */
  settled(): Promise<void> {
    return this.aheadWrites.idle();
  }

  update(headers: readonly ChangeHeader[]): Promise<void> {
    return this.database.changes.write(
      headers.map((header) => [header.id, JSON.stringify(header)]),
    );
  }

  async release(ids: string[]): Promise<void> {
    if (ids.length > 0) await this.journal.remove(ids);
  }

  async remove(headers: readonly ChangeHeader[]): Promise<void> {
    const discarded = headers.filter(({ state }) => state !== 'confirmed').map(({ id }) => id);
    if (discarded.length > 0) await this.journal.noteDiscarded(discarded);
    await this.release(headers.map(({ id }) => id));
    await this.database.changes.write(headers.map(({ id }) => [id, null]));
    await this.database.parts.write(headers.flatMap(partIds).map((id) => [id, null]));
  }

  async readParts(header: ChangeHeader): Promise<string[]> {
    return this.completeParts(header, await this.database.parts.read(partIds(header)));
  }

  async readPart(header: ChangeHeader, index: number): Promise<string> {
    const id = partId(header.id, index);
    const part =
      (await this.database.parts.read([id])).get(id) ?? (await this.journal.read(header.id))[index];
    if (part === undefined) throw new Error(`Part ${index + 1} of “${header.label}” is missing`);
    return part;
  }

  private async writeParts({ id }: ChangeHeader, parts: readonly string[]): Promise<void> {
    if (this.ahead.has(id)) await this.settled();
    const stored = this.ahead.get(id) ?? 0;
    this.ahead.delete(id);
    const entries = parts.map((part, index) => [partId(id, index), part] as const);
    for (let start = stored; start < entries.length; start += PARTS_AT_ONCE)
      await this.database.parts.insert(entries.slice(start, start + PARTS_AT_ONCE));
  }

  /** A failure loses nothing: saving writes what is missing, and the next start drops what is left. */
  private inAdvance(task: () => Promise<void>): void {
    this.aheadWrites.run(task).catch((error: unknown) => {
      console.warn('Could not store an import ahead of time:', error);
    });
  }

  /** Those of an import that was still open when the last run ended. */
  private async dropStrayParts(headers: readonly ChangeHeader[]): Promise<void> {
    const json = (await this.database.parts.read([AHEAD_ID])).get(AHEAD_ID);
    if (json === undefined) return;
    const strays = (JSON.parse(json) as string[]).filter(
      (id) => !headers.some((header) => header.id === id),
    );
    this.inAdvance(async () => {
      for (const id of strays) await this.dropParts(id);
      await this.database.parts.write([[AHEAD_ID, null]]);
    });
  }

  /** The last goes first, so that a kill leaves no gap. */
  private async dropParts(id: string): Promise<void> {
    const { parts } = this.database;
    let count = 0;
    while ((await parts.read([partId(id, count)])).size > 0) count++;
    while (count-- > 0) await parts.write([[partId(id, count), null]]);
  }

  private async completeParts(
    header: ChangeHeader,
    found: ReadonlyMap<string, string>,
  ): Promise<string[]> {
    const parts = partIds(header).map((id) => found.get(id));
    return parts.every((part) => part !== undefined) ? parts : this.journal.read(header.id);
  }
}
