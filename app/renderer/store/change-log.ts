import { changeHeaderSchema, type ChangeHeader } from '../../shared/changes/header';
import type { Database } from './database';
import { PARTS_AT_ONCE, type Journal } from './journal';

const partId = (changeId: string, index: number): string => `${changeId}/${index}`;

const partIds = ({ id, parts }: ChangeHeader): string[] =>
  Array.from({ length: parts }, (_, index) => partId(id, index));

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

  update(headers: readonly ChangeHeader[]): Promise<void> {
    return this.database.changes.write(
      headers.map((header) => [header.id, JSON.stringify(header)]),
    );
  }

  async release(ids: string[]): Promise<void> {
    if (ids.length > 0) await this.journal.remove(ids);
  }

  async remove(headers: readonly ChangeHeader[]): Promise<void> {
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
    const entries = parts.map((part, index) => [partId(id, index), part] as const);
    for (let start = 0; start < entries.length; start += PARTS_AT_ONCE)
      await this.database.parts.insert(entries.slice(start, start + PARTS_AT_ONCE));
  }

  private async completeParts(
    header: ChangeHeader,
    found: ReadonlyMap<string, string>,
  ): Promise<string[]> {
    const parts = partIds(header).map((id) => found.get(id));
    return parts.every((part) => part !== undefined) ? parts : this.journal.read(header.id);
  }
}
