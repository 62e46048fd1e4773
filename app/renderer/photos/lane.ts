import { messageOf } from '../../shared/notes/text';
import type { Failure, Move } from '../../shared/photos/bridge';
import { MAX_PIECE_BYTES, MIN_PIECE_BYTES } from '../../shared/photos/protocol';
import { backoffDelay } from '../sync/retrier';

const FIRST_PIECE = 64 * 1024;
/** Under the limit that proxies put on a body by default. */
const LARGEST_PIECE = MAX_PIECE_BYTES / 2;
/** A piece should take about this long, so that a drop costs little and notes get their turn. */
const PIECE_TIME = 2000;

export class LaneError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.reason);
  }
}

/** Takes one step after another while there are any, and backs off when one throws. */
export class Lane {
  /** Why the last step failed. */
  problem: string | undefined;
  /** How many steps in a row have. */
  failures = 0;
  /** How many bytes the link is fit to move in one step. */
  piece = FIRST_PIECE;
  private isRunning = false;
  private pause: ReturnType<typeof setTimeout> | undefined;
  private isAskedToWait = false;

  constructor(
    /** Starts the next step, if there is one. */
    private readonly next: () => Promise<void> | undefined,
    private readonly onStep: () => void,
  ) {}

  /** There may be something to do. */
  kick(): void {
    if (!this.isRunning && this.pause === undefined) void this.run();
  }

  /** Cuts a back-off short, unless the server asked for it. */
  wake(): void {
    if (!this.isAskedToWait) this.resume();
  }

  /** Moves a piece, and fits the size of the next to how long this one took. */
  async timed(move: (length: number) => Promise<Move>): Promise<Move> {
    const started = performance.now();
    const result = await move(this.piece);
    const time = performance.now() - started;
    if (result.kind !== 'moved') return result;
    if (time < PIECE_TIME / 2) this.resize(2);
    else if (time > PIECE_TIME * 2) this.resize(1 / 2);
    return result;
  }

  private resize(factor: number): void {
    this.piece = Math.min(LARGEST_PIECE, Math.max(MIN_PIECE_BYTES, this.piece * factor));
  }

  private resume(): void {
    clearTimeout(this.pause);
    this.pause = undefined;
    this.isAskedToWait = false;
    this.kick();
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    try {
      for (let step = this.next(); step; step = this.next()) {
        await step;
        this.failures = 0;
        this.problem = undefined;
        this.onStep();
      }
    } catch (error) {
      const asked = 1000 * ((error instanceof LaneError ? error.failure.seconds : 0) ?? 0);
      this.isAskedToWait = asked > 0;
      this.problem = messageOf(error);
      this.resize(1 / 4);
      const delay = Math.max(asked, backoffDelay(++this.failures, Math.random()));
      this.pause = setTimeout(() => this.resume(), delay);
      this.onStep();
    } finally {
      this.isRunning = false;
    }
  }
}
