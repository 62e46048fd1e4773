export const DAY = 86_400_000;

/** GPS counts weeks in ten bits, so an old receiver's date falls back by this much. */
const ROLLOVER = 1024 * 7 * DAY;
const ROLLOVER_TOLERANCE = 366 * DAY;

/** Mends a time that lies whole rollovers before `about`, and leaves any other alone. */
export function undoRollover(time: number, about: number): number {
  const mended = time + Math.max(0, Math.round((about - time) / ROLLOVER)) * ROLLOVER;
  return Math.abs(mended - about) < ROLLOVER_TOLERANCE ? mended : time;
}

/** From one time of day to another, the short way round midnight. */
export const timeBetween = (from: number, to: number): number =>
  to - from - DAY * Math.round((to - from) / DAY);

/** A moment by both of the computer's clocks. */
export interface Instant {
  readonly steady: number;
  readonly wall: number;
}

export const instant = (): Instant => ({ steady: performance.now(), wall: Date.now() });

/** The steady clock stops during sleep and the wall clock can be set back, so the longer counts. */
export const elapsedSince = ({ steady, wall }: Instant): number =>
  Math.max(performance.now() - steady, Date.now() - wall);
