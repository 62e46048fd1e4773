import { distanceBetween } from '../../shared/notes/geography';
import type { Origin } from '../search/ordering';

/** In metres. Below this, or the fix's own error, a move is not worth a new order. */
const LEAST_MOVE = 15;
const LEAST_REST = 5000;
/** A longer list rests longer. */
const NOTES_PER_MS = 25;

interface Circumstances {
  readonly accuracy?: number;
  /** Milliseconds since the order last changed. */
  readonly rested: number;
  readonly notes: number;
}

/** What a list that is sorted by distance should measure from. It is `old` while the list should hold still. */
export function nextOrigin(old: Origin, now: Origin, given: Circumstances): Origin {
  // Selecting a note moves the map, which must not move the list under the keys.
  if (old.kind === 'centre' || now.kind === 'centre') return old.kind === now.kind ? old : now;
  const hasMoved =
    given.rested >= Math.max(LEAST_REST, given.notes / NOTES_PER_MS) &&
    distanceBetween(old.position, now.position) >= Math.max(LEAST_MOVE, given.accuracy ?? 0);
  if (hasMoved) return now;
  return old.kind === now.kind ? old : { ...old, kind: now.kind };
}
