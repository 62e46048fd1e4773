import { MAX_FRESH_AGE, type Fix, type Report } from '../../shared/gps/fix';
import { elapsedSince, instant, timeBetween, type Instant } from '../../shared/gps/time';
import { positionValue } from '../../shared/notes/fields';

/** A receiver's clock may gain this much on ours from one report to the next, as buffers empty. */
const SLACK = 2000;
/** Enough for a source that takes turns between a few stored fixes. */
const REMEMBERED = 32;

/** When a moment was first heard of, and whether the receiver was seen to get there. */
export interface Sighting {
  readonly came: Instant;
  readonly isLive: boolean;
}

/**
 * Tells new fixes from old ones. Phones and receivers repeat their last fix when they have no
 * other, and the computer's clock may be wrong, so the proof is that the receiver's own time runs.
 */
export class FixClock {
  private readonly seen = new Map<number, Sighting>();
  private timed: { moment: number; came: Instant } | undefined;
  private untimed: { place: string; sighting: Sighting } | undefined;

  /** A replay's fixes are old by nature, and count from when they are played. */
  constructor(private readonly isReplay = false) {}

  /** Give it every report, with a fix or not. */
  sight({ moment, fix }: Report): Sighting {
    const came = instant();
    if (this.isReplay && moment < 0) return { came, isLive: true };
    if (moment < 0) return fix ? this.sightUntimed(fix, came) : { came, isLive: false };
    const sighting = this.seen.get(moment) ?? {
      came,
      isLive: this.isReplay || this.runsTo(moment),
    };
    this.timed = { moment, came: sighting.came };
    this.seen.set(moment, sighting);
    const [oldest = 0] = this.seen.keys();
    if (this.seen.size > REMEMBERED) this.seen.delete(oldest);
    return sighting;
  }

  private runsTo(moment: number): boolean {
    if (!this.timed) return false;
    const step = timeBetween(this.timed.moment, moment);
    return step > 0 && step <= elapsedSince(this.timed.came) + SLACK;
  }

  /** Without a time, only a change of position shows that a fix is new. */
  private sightUntimed({ position }: Fix, came: Instant): Sighting {
    const place = positionValue(position);
    if (this.untimed?.place !== place)
      this.untimed = { place, sighting: { came, isLive: this.untimed !== undefined } };
    return this.untimed.sighting;
  }
}

/** In milliseconds. Without the proof, the fix's time is held against the computer's clock. */
export function ageOf(
  { at }: Fix,
  { came, isLive }: Sighting,
): { age: number; isUnproven: boolean } {
  const sinceCame = elapsedSince(came);
  if (isLive || at === undefined) return { age: sinceCame, isUnproven: !isLive };
  const delay = came.wall - at;
  return { age: sinceCame + Math.max(0, delay), isUnproven: delay < -MAX_FRESH_AGE * 1000 };
}
