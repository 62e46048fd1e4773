import { setTimeout as delay } from 'node:timers/promises';
import { secondsAskedBy } from '../../shared/retry-after';
import { SerialQueue } from '../../shared/serial-queue';
import { PlainError } from '../failure';

/** In milliseconds. */
export interface Timing {
  /** Between requests. The site's firewall allows five a second. */
  readonly gap: number;
  /** The first wait for a busy site. Each further one is twice as long. */
  readonly backoff: number;
}

const TIMING: Timing = { gap: 220, backoff: 1000 };
const LONGEST_WAIT = 120_000;

/** Lets one request at a time reach the site, politely spaced, and none while it has asked for a pause. */
export class Pace {
  private readonly queue = new SerialQueue();
  private notBefore = 0;

  constructor(
    /** Told how many seconds a pause will take, and 0 when it ends. */
    private readonly onWait: (seconds: number) => void,
    private readonly timing: Timing = TIMING,
  ) {}

  /** `signal` ends the wait for a turn. Whether it ends the request is up to `request`. */
  async turn<T>(request: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    for (;;) {
      await this.rest(signal);
      const done = await this.queue.run(async () => {
        signal?.throwIfAborted();
        if (performance.now() < this.notBefore) return undefined;
        this.notBefore = performance.now() + this.timing.gap;
        return { value: await request() };
      });
      if (done) return done.value;
    }
  }

  /** `round` counts the failures in a row, from 0. */
  backOff(round: number, retryAfter: string | null = null): void {
    const asked = secondsAskedBy(retryAfter) * 1000;
    const pause = Math.max(asked, this.timing.backoff * 2 ** round);
    this.notBefore = Math.max(this.notBefore, performance.now() + pause);
  }

  private async rest(signal?: AbortSignal): Promise<void> {
    const wait = Math.ceil(this.notBefore - performance.now());
    if (wait <= 0) return;
    if (wait > LONGEST_WAIT)
      throw new PlainError(
        `The site has asked for a pause. Try again in ${Math.ceil(wait / 60_000)} minutes.`,
      );
    const isPause = wait > this.timing.gap + 1;
    if (isPause) this.onWait(Math.ceil(wait / 1000));
    try {
      await delay(wait, undefined, { signal });
    } finally {
      if (isPause) this.onWait(0);
    }
  }
}
