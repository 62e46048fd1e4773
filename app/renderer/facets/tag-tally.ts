import { BehaviorSubject } from 'rxjs';
import { NO_TAGS, type Tags } from '../../shared/notes/tags';
import type { Word } from '../../shared/query/complete';
import { SlotQueue } from '../search/slot-queue';
import type { NoteView } from '../store/view';

export interface KeyCount {
  readonly key: string;
  /** How many notes have the key. */
  count: number;
  readonly values: Map<string, number>;
}

/** Counts the keys and values of some of the notes, redoing only those whose tags have changed. */
export class TagTally {
  /** Most used first. It fires when the counting has caught up. */
  readonly keys$ = new BehaviorSubject<readonly KeyCount[]>([]);
  readonly queue = new SlotQueue(
    (slot) => {
      this.recount(slot);
    },
    () => {
      this.publish();
    },
  );
  hasCounted = false;
  private readonly keys = new Map<string, KeyCount>();
  private readonly counted: Tags[] = [];

  constructor(
    private readonly view: NoteView,
    private readonly includes: (slot: number) => boolean,
  ) {}

  get(key: string): KeyCount | undefined {
    return this.keys.get(key);
  }

  private recount(slot: number): void {
    while (this.counted.length <= slot) this.counted.push(NO_TAGS);
    const tags = (this.includes(slot) ? this.view.all[slot]?.tags : undefined) ?? NO_TAGS;
    const old = this.counted[slot] ?? NO_TAGS;
    if (tags === old) return;
    this.counted[slot] = tags;
    this.count(tags, old, 1);
    this.count(old, tags, -1);
  }

  /** An edit reuses the pairs that it leaves alone, so those of `except` need no counting. */
  private count(tags: Tags, except: Tags, step: 1 | -1): void {
    for (const tag of tags) {
      if (except.includes(tag)) continue;
      const [key, value] = tag;
      let entry = this.keys.get(key);
      if (!entry) this.keys.set(key, (entry = { key, count: 0, values: new Map() }));
      const count = (entry.values.get(value) ?? 0) + step;
      if (count > 0) entry.values.set(value, count);
      else entry.values.delete(value);
      entry.count += step;
      if (entry.count === 0) this.keys.delete(key);
    }
  }

  private publish(): void {
    this.hasCounted = true;
    this.keys$.next(
      [...this.keys.values()].sort((a, b) => b.count - a.count || (a.key < b.key ? -1 : 1)),
    );
  }
}

/** The most used words that hold `typed`, those that begin with it first. One pass, however many there are. */
export function topWords(
  counts: Iterable<readonly [string, number]>,
  limit: number,
  typed = '',
): Required<Word>[] {
  const wanted = typed.toLowerCase();
  const top: { text: string; count: number; rank: number }[] = [];
  for (const [text, count] of counts) {
    const at = wanted ? text.toLowerCase().indexOf(wanted) : 0;
    if (at < 0) continue;
    const rank = at === 0 ? count : -1 / (count + 1);
    const place =
      top.findLastIndex(
        (other) => other.rank > rank || (other.rank === rank && other.text < text),
      ) + 1;
    if (place < limit) top.splice(place, 0, { text, count, rank });
    if (top.length > limit) top.pop();
  }
  return top.map(({ text, count }) => ({ text, count }));
}
