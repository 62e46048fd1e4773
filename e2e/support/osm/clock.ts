/** A date, ISO 8601 text, or milliseconds since 1970. */
export type Time = Date | string | number;

/** Milliseconds since 1970, cut to the second: the site shows nothing finer. */
export function wholeSeconds(time: Time): number {
  const ms = new Date(time).getTime();
  if (Number.isNaN(ms)) throw new Error(`Not a time: ${String(time)}`);
  return Math.floor(ms / 1000) * 1000;
}

/** `2026-03-04 09:15:00 UTC`, as notes spell their times. */
export const noteTime = (ms: number): string =>
  `${new Date(ms).toISOString().slice(0, 19).replace('T', ' ')} UTC`;

/** The site's time. It follows the machine's until it is set. */
export class Clock {
  private stoppedAt: number | undefined;
  private offset = 0;

  now(): number {
    return wholeSeconds(this.stoppedAt ?? Date.now() + this.offset);
  }

  /** Stops the clock at this time. */
  set(time: Time): void {
    this.stoppedAt = wholeSeconds(time);
  }

  /** Jumps ahead (or back, if negative), whether stopped or running. */
  advance(seconds: number): void {
    if (this.stoppedAt === undefined) this.offset += seconds * 1000;
    else this.stoppedAt += seconds * 1000;
  }
}
