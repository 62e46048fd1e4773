import { photosNamedIn } from '../../shared/photos/of-note';
import type { SerialQueue } from '../../shared/serial-queue';
import type { ask } from '../bridge';
import type { Outbox } from '../store/outbox';
import type { Ledger } from './ledger';

/** Deletes the files of photos that no note and no stored change names. Main spares those of backups. */
export class Sweeper {
  private readonly redacted = new Set<string>();
  /** What a cancelled import, a discarded change or an earlier run's redaction left. */
  private strays: Set<string> | undefined;
  /** By change. */
  private readonly mentions = new Map<string, readonly string[]>();

  constructor(
    private readonly ledger: Ledger,
    private readonly outbox: Outbox,
    /** Attaching runs in it too, from writing a file to making its change. */
    private readonly turns: SerialQueue,
    private readonly main: typeof ask,
  ) {
    ledger.catalogue.redacted$.subscribe((hash) => this.redacted.add(hash));
  }

  /** `isWhole` says that no note can be on its way back to the store, so that strays may go too. */
  async sweep(isWhole: boolean): Promise<void> {
    for (const hash of await this.erase(this.redacted, true)) this.redacted.delete(hash);
    if (!isWhole) return;
    this.strays ??= new Set(await this.main('photos.list'));
    await this.erase(this.strays, false);
    // Once in a run is enough, unless the notes were still being counted.
    if (!this.ledger.catalogue.isBusy) this.strays.clear();
  }

  private async erase(candidates: Set<string>, redacted: boolean): Promise<string[]> {
    const { catalogue } = this.ledger;
    const unnamed = (): string[] => [...candidates].filter((hash) => !catalogue.named.has(hash));
    if (catalogue.isBusy || unnamed().length === 0) return [];
    await this.readChanges();
    return this.turns.run(async () => {
      const lists = this.outbox.headers.map(({ id }) => this.mentions.get(id));
      if (catalogue.isBusy || lists.includes(undefined)) return [];
      const needed = new Set(lists.flat());
      const hashes = unnamed().filter((hash) => !needed.has(hash));
      const gone = hashes.length > 0 ? await this.main('photos.erase', { hashes, redacted }) : [];
      this.ledger.setPresence(gone, 'absent');
      return gone;
    });
  }

  private async readChanges(): Promise<void> {
    for (const header of this.outbox.headers) {
      if (this.mentions.has(header.id)) continue;
      const parts: string[][] = [];
      for (let index = 0; index < header.parts; index++)
        parts.push(photosNamedIn((await this.outbox.readPartIfKept(header, index)) ?? ''));
      this.mentions.set(header.id, parts.flat());
    }
  }
}
