const UNREAD = 0;
const CANCELLED = 1;
const MAX_UNREAD = 2;

/** Holds GDAL back, and calls it off. It cannot take a message in the middle of a call. */
export class Flow {
  private readonly cells: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(8)) {
    this.cells = new Int32Array(memory);
  }

  get isCancelled(): boolean {
    return Atomics.load(this.cells, CANCELLED) === 1;
  }

  reset(): void {
    Atomics.store(this.cells, UNREAD, 0);
    Atomics.store(this.cells, CANCELLED, 0);
  }

  /** In the worker, before each batch. Blocks until there is room for it. */
  give(): void {
    while (Atomics.wait(this.cells, UNREAD, MAX_UNREAD) !== 'not-equal');
    Atomics.add(this.cells, UNREAD, 1);
  }

  take(): void {
    Atomics.sub(this.cells, UNREAD, 1);
    Atomics.notify(this.cells, UNREAD);
  }

  cancel(): void {
    Atomics.store(this.cells, CANCELLED, 1);
    this.take();
  }
}
