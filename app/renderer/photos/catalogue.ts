import { Subject } from 'rxjs';
import { photosEverOn, photosShownOn } from '../../shared/photos/of-note';
import { SlotQueue } from '../search/slot-queue';
import type { NoteView } from '../store/view';

const KINDS = ['named', 'shown', 'shared'] as const;
type Kind = (typeof KINDS)[number];
type Entry = Record<Kind, readonly string[]>;

/** One person's edit is counted at once. More waits for a quiet moment. */
const FEW_NOTES = 100;
const AT_ONCE = 2;

/** Which photos the notes have, with how many notes each. It looks again only at notes that change. */
export class Catalogue {
  /** By any version of any note. */
  readonly named = new Map<string, number>();
  /** On a note that is not hidden. */
  readonly shown = new Map<string, number>();
  /** By a note as the server has it, so that the server will take the file. */
  readonly shared = new Map<string, number>();
  /** The photos of the notes that have changed. */
  readonly changed$ = new Subject<ReadonlySet<string>>();
  /** A photo that a redaction has taken out of a note. Others may still have it. */
  readonly redacted$ = new Subject<string>();
  private readonly entries = new Map<number, Entry>();
  private touched = new Set<string>();
  private readonly queue = new SlotQueue(
    (slot) => this.visit(slot),
    () => this.publish(),
  );

  constructor(private readonly view: NoteView) {
    this.queue.restart(view.all.length, 0);
    view.changed$.subscribe((slots) =>
      this.queue.add(slots, slots.length > FEW_NOTES ? 0 : AT_ONCE),
    );
  }

  get isBusy(): boolean {
    return this.queue.isBusy;
  }

  private visit(slot: number): void {
    const [note, pulled] = [this.view.all[slot], this.view.pulledAt(slot)];
    const shared = photosEverOn(pulled);
    const own = note === pulled ? shared : photosEverOn(note);
    const old = this.entries.get(slot);
    if (!old && shared.length + own.length === 0) return;

    const named = own === shared ? own : [...new Set([...shared, ...own])];
    const entry: Entry = { named, shown: photosShownOn(note), shared };
    if (named.length > 0) this.entries.set(slot, entry);
    else this.entries.delete(slot);
    for (const kind of KINDS) {
      for (const hash of entry[kind]) this.count(kind, hash, 1);
      for (const hash of old?.[kind] ?? []) this.count(kind, hash, -1);
    }
    if (pulled?.redactedAt === undefined) return;
    for (const hash of old?.shared ?? []) if (!shared.includes(hash)) this.redacted$.next(hash);
  }

  private count(kind: Kind, hash: string, step: number): void {
    const count = (this[kind].get(hash) ?? 0) + step;
    if (count > 0) this[kind].set(hash, count);
    else this[kind].delete(hash);
    this.touched.add(hash);
  }

  private publish(): void {
    const { touched } = this;
    this.touched = new Set();
    this.changed$.next(touched);
  }
}
