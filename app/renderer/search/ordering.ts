import { tagKeyOf } from '../../shared/notes/fields';
import { distanceBetween } from '../../shared/notes/geography';
import { countComments, createdAt, STATUSES, updatedAt, type Note } from '../../shared/notes/note';
import type { Position } from '../../shared/notes/position';
import { getTag } from '../../shared/notes/tags';
import { toNumber } from '../../shared/query/comparisons';
import { fold } from '../../shared/query/fold';

export interface Sort {
  /** A column's id: one of `OWN_KEYS`, `DISTANCE` or `tag:KEY`. */
  readonly by: string;
  readonly descending: boolean;
}

export const DISTANCE = 'distance';

/** What distances are measured from. */
export interface Origin {
  readonly kind: 'fix' | 'old-fix' | 'centre';
  readonly position: Position;
}

/** Half the globe in decimetres is below 2^28, which leaves 24 of a double's bits for a rank. */
const FARTHEST = 2 ** 28 - 1;
const RANKS = 2 ** 24;

/** Numbers go before text, and notes without the value go last either way. */
type SortKey = number | string | null;

const textKey = (text: string): SortKey =>
  text
    ? fold(text.slice(0, 60).trimStart()).replace(/\d+/g, (digits) => digits.padStart(12, '0'))
    : null;

const OWN_KEYS = new Map<string, (note: Note) => SortKey>([
  ['created', createdAt],
  ['updated', updatedAt],
  ['status', (note) => STATUSES.indexOf(note.status)],
  ['description', (note) => textKey(note.description)],
  ['comments', countComments],
  ['version', (note) => note.version],
]);

function keyReader(by: string, from: Position): (note: Note) => SortKey {
  if (by === DISTANCE) return (note) => Math.round(distanceBetween(from, note) * 10);
  const key = tagKeyOf(by);
  if (key === null) return OWN_KEYS.get(by) ?? createdAt;
  return (note) => {
    const value = getTag(note.tags, key) ?? '';
    const number = toNumber(value);
    return Number.isNaN(number) ? textKey(value) : number;
  };
}

/** Every slot in sorted order. Ties keep the order that they had, so sorts build on each other. */
export class Ordering {
  slots: number[] = [];
  private readonly keys: (SortKey | undefined)[] = [];
  private readonly moved = new Set<number>();
  private keyOf: (note: Note) => SortKey = createdAt;
  private direction = 1;

  /** `notes` are, by slot, all that have been placed. */
  sortBy({ by, descending }: Sort, from: Position, notes: readonly (Note | undefined)[]): void {
    this.keyOf = keyReader(by, from);
    this.direction = descending ? -1 : 1;
    if (by === DISTANCE) {
      this.sortByDistance(notes);
      return;
    }
    this.keys.fill(undefined);
    notes.forEach((note, slot) => this.place(slot, note));
  }

  place(slot: number, note: Note | undefined): void {
    while (this.keys.length <= slot) {
      this.moved.add(this.keys.length);
      this.slots.push(this.keys.push(undefined) - 1);
    }
    const key = note ? this.keyOf(note) : null;
    if (key === this.keys[slot]) return;
    this.keys[slot] = key;
    this.moved.add(slot);
  }

  /** Sorts only the notes whose keys have changed, and merges them in. */
  settle(): void {
    if (this.moved.size === 0) return;
    const isMoved = new Uint8Array(this.keys.length);
    for (const slot of this.moved) isMoved[slot] = 1;
    this.moved.clear();
    const movers = this.slots.filter((slot) => isMoved[slot]).sort(this.compare);
    const stayers = this.slots.filter((slot) => !isMoved[slot]);
    const merged: number[] = [];
    let next = 0;
    for (const mover of movers) {
      for (
        let stayer = stayers[next];
        stayer !== undefined && this.compare(stayer, mover) <= 0;
        stayer = stayers[++next]
      )
        merged.push(stayer);
      merged.push(mover);
    }
    this.slots = merged.concat(stayers.slice(next));
  }

  /** This is redone as the user walks, so it packs key and rank into numbers that sort natively. */
  private sortByDistance(notes: readonly (Note | undefined)[]): void {
    const { slots, keys, direction } = this;
    notes.forEach((note, slot) => (keys[slot] = note ? this.keyOf(note) : null));
    const packed = new Float64Array(slots.length);
    slots.forEach((slot, rank) => {
      const key = keys[slot];
      const place = typeof key === 'number' ? key * direction : FARTHEST;
      packed[rank] = (place + FARTHEST) * RANKS + rank;
    });
    packed.sort();
    this.slots = slots.map((_, index) => slots[(packed[index] ?? 0) % RANKS] ?? 0);
    this.moved.clear();
  }

  private readonly compare = (first: number, second: number): number => {
    const a = this.keys[first] ?? null;
    const b = this.keys[second] ?? null;
    if (a === b) return 0;
    if (a === null || b === null) return a === null ? 1 : -1;
    return (typeof a === typeof b ? a < b : typeof a === 'number')
      ? -this.direction
      : this.direction;
  };
}
