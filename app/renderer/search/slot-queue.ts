/** Short enough to leave room for a frame. */
const SLICE = 8;
const CHECK_EVERY = 32;

type Scheduler =
  { postTask(task: () => void, options: { priority: 'background' }): Promise<void> } | undefined;

/** Behind all else, or each step of a write to the disk would wait for a slice. */
function whenIdle(task: () => void): void {
  const { scheduler } = globalThis as { scheduler?: Scheduler };
  if (scheduler) void scheduler.postTask(task, { priority: 'background' });
  else setTimeout(task);
}

/** Works through notes in slices of time, so that no amount of them can freeze the window. */
export class SlotQueue {
  private ranges: (readonly number[] | number)[] = [];
  private position = 0;
  private isScheduled = false;

  constructor(
    private readonly visit: (slot: number) => void,
    private readonly onDrained: () => void,
  ) {}

  get isBusy(): boolean {
    return this.ranges.length > 0;
  }

  /** Works for up to `atOnce` milliseconds before returning; the rest follows in the background. */
  add(slots: readonly number[], atOnce: number): void {
    this.ranges.push(slots);
    this.work(atOnce);
  }

  /** Starts over with every slot below `count`. */
  restart(count: number, atOnce: number): void {
    this.stop();
    this.ranges.push(count);
    this.work(atOnce);
  }

  /** Does all that is left, now. */
  finish(): void {
    if (this.isBusy) this.work(Infinity);
  }

  stop(): void {
    this.ranges = [];
    this.position = 0;
  }

  private work(budget: number): void {
    if (budget > 0 && this.advance(performance.now() + budget)) {
      this.stop();
      this.onDrained();
      return;
    }
    if (this.isScheduled) return;
    this.isScheduled = true;
    whenIdle(() => {
      this.isScheduled = false;
      if (this.isBusy) this.work(SLICE);
    });
  }

  private advance(deadline: number): boolean {
    for (let range = this.ranges[0]; range !== undefined; range = this.ranges[0]) {
      const length = typeof range === 'number' ? range : range.length;
      while (this.position < length) {
        const index = this.position++;
        this.visit(typeof range === 'number' ? index : (range[index] ?? 0));
        if (index % CHECK_EVERY === CHECK_EVERY - 1 && performance.now() > deadline) return false;
      }
      this.ranges.shift();
      this.position = 0;
    }
    return true;
  }
}
