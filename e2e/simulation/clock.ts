import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';

interface Task {
  at: number;
  readonly run: () => void;
  /** Set for an interval. */
  readonly period?: number;
  /** A disk operation or a message on its way, as opposed to a timer. */
  readonly isWork?: boolean;
}

/** Virtual time. One task runs at a time, and all that it sets off ends before the next begins. */
export class Clock {
  now = 0;
  /** Server requests under way. They pause on the real event loop, so time stands still for them. */
  holds = 0;
  private tasks: Task[] = [];

  get hasWork(): boolean {
    return this.tasks.some((task) => task.isWork);
  }

  delay(milliseconds: number): Promise<void> {
    return new Promise((run) => this.add({ at: this.now + milliseconds, run, isWork: true }));
  }

  /** Lets time pass until `done` holds, and says whether it did within the limit. */
  async runUntil(done: () => boolean, milliseconds: number): Promise<boolean> {
    const end = this.now + milliseconds;
    for (;;) {
      do await setImmediate();
      while (this.holds > 0);
      if (done()) return true;
      const task = this.tasks[0];
      if (!task || task.at > end) break;
      this.tasks.shift();
      this.now = task.at;
      if (task.period !== undefined) this.add(Object.assign(task, { at: task.at + task.period }));
      task.run();
    }
    this.now = end;
    return false;
  }

  async advance(milliseconds: number): Promise<void> {
    await this.runUntil(() => false, milliseconds);
  }

  /** Takes over the process's timers, and returns the function that gives them back. */
  install(): () => void {
    const cancel = (task: Task): void => {
      this.tasks = this.tasks.filter((other) => other !== task);
    };
    const restores = [
      replace(globalThis, {
        setTimeout: (run: () => void, wait = 0) => this.add({ at: this.now + wait, run }),
        setInterval: (run: () => void, period = 1) =>
          this.add({ at: this.now + period, run, period: Math.max(period, 1) }),
        clearTimeout: cancel,
        clearInterval: cancel,
      }),
      replace(performance, { now: () => this.now }),
      // RxDB hashes with Web Crypto, whose threads would answer at a different moment each time.
      replace(crypto.subtle, {
        digest: (_: string, data: Uint8Array) =>
          Promise.resolve(createHash('sha256').update(data).digest()),
      }),
    ];
    return () => {
      for (const restore of restores) restore();
    };
  }

  private add(task: Task): Task {
    this.tasks.splice(this.tasks.findLastIndex(({ at }) => at <= task.at) + 1, 0, task);
    return task;
  }
}

export function replace(target: object, members: Record<string, unknown>): () => void {
  const originals = Object.keys(members).map((name) => [
    name,
    Reflect.get(target, name) as unknown,
  ]);
  Object.assign(target, members);
  return () => {
    Object.assign(target, Object.fromEntries(originals));
  };
}
