import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { FormatError } from '../error';
import { Flow } from './flow';
import type { Calls, Reply, Request } from './protocol';

/** GDAL refused. The message has its own words, for a reader to put into a sentence of its own. */
export class GdalError extends FormatError {
  constructor(readonly reason: string) {
    super(
      `The file is damaged, or of a kind that Cairn cannot handle (${reason}). Copy, download or export it again.`,
    );
  }
}

export interface ThreadOptions {
  readonly signal?: AbortSignal;
  /** How long GDAL may work without giving a result or a batch. */
  readonly maxSeconds?: number;
  /** How much the files that are held in memory, given and made, may come to. */
  readonly maxBytes?: number;
  /** Told what GDAL remarks on without failing, each remark once a call. */
  readonly onWarning?: (message: string) => void;
}

const MAX_SECONDS = 120;
const MAX_BYTES = 1e9;

function startWorker(workerData: unknown): Worker {
  const built = join(import.meta.dirname, 'gdal.worker.cjs');
  if (existsSync(built)) return new Worker(built, { workerData });
  // Run from source, as in tests. A worker does not inherit the loader for TypeScript.
  const source = join(import.meta.dirname, 'worker/gdal.worker.ts');
  const modules = [createRequire(source).resolve('tsx/cjs'), source];
  const script = modules.map((path) => `require(${JSON.stringify(path)});`).join('');
  return new Worker(script, { workerData, eval: true, execArgv: [] });
}

/** GDAL in a worker, which starts at the first call and holds the process only while one is awaited. */
export class GdalThread {
  private worker?: Worker;
  private readonly flow = new Flow();
  private readonly replies: Reply[] = [];
  private wake?: () => void;
  private ending?: { readonly reason: unknown };
  private isBusy = false;
  private readonly abort = (): void => this.end(this.options.signal?.reason);

  constructor(private readonly options: ThreadOptions = {}) {}

  get hasEnded(): boolean {
    return this.ending !== undefined;
  }

  async call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<ReturnType<Calls[Name]>> {
    const batches = this.stream(name, ...args);
    for (;;) {
      const step = await batches.next();
      if (step.done) return step.value;
    }
  }

  /** Gives what the call prints, in whole lines. GDAL waits while the caller is behind. */
  async *stream<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): AsyncGenerator<string, ReturnType<Calls[Name]>> {
    if (this.isBusy) throw new Error('GDAL takes one call at a time.');
    const worker = this.start();
    this.isBusy = true;
    this.flow.reset();
    worker.postMessage({ name, args } satisfies Request);
    let reply: Reply | undefined;
    try {
      while ('lines' in (reply = await this.nextReply())) {
        this.flow.take();
        yield reply.lines;
      }
    } finally {
      if (reply && 'lines' in reply) await this.cancel();
      this.isBusy = false;
    }
    for (const warning of reply.warnings) this.options.onWarning?.(warning);
    if ('result' in reply) return reply.result as ReturnType<Calls[Name]>;
    throw reply.isTooLarge ? this.tooLarge() : new GdalError(reply.failure);
  }

  close(): void {
    this.end(new Error('GDAL has been closed.'));
  }

  private start(): Worker {
    const { signal, maxBytes = MAX_BYTES } = this.options;
    signal?.throwIfAborted();
    if (this.ending) throw this.ending.reason;
    if (this.worker) return this.worker;
    signal?.addEventListener('abort', this.abort);
    const worker = startWorker({ flow: this.flow.memory, maxBytes });
    worker.on('message', (reply: Reply) => {
      this.replies.push(reply);
      this.wake?.();
    });
    // A fault in WebAssembly leaves its memory in no state to go on with.
    worker.on('error', (error) =>
      this.end(error.name === 'RuntimeError' ? new GdalError(error.message) : error),
    );
    worker.unref();
    return (this.worker = worker);
  }

  private async nextReply(): Promise<Reply> {
    const { maxSeconds = MAX_SECONDS } = this.options;
    const giveUp = (): void =>
      this.end(
        new FormatError(
          `Cairn gave up on the file after ${maxSeconds} seconds without progress. It is damaged or too large; split it, or export it again.`,
        ),
      );
    // The timer is also what keeps the process alive.
    const timer = setTimeout(giveUp, maxSeconds * 1000);
    try {
      for (;;) {
        if (this.ending) throw this.ending.reason;
        const reply = this.replies.shift();
        if (reply) return reply;
        await new Promise<void>((resolve) => (this.wake = resolve));
      }
    } finally {
      clearTimeout(timer);
    }
  }

  private async cancel(): Promise<void> {
    this.flow.cancel();
    while (!this.ending && 'lines' in (await this.nextReply()));
  }

  private tooLarge(): FormatError {
    const megabytes = Math.round((this.options.maxBytes ?? MAX_BYTES) / 1e6);
    return new FormatError(
      `The data comes to more than the ${megabytes} MB that Cairn can hold for this format. Split it into smaller files.`,
    );
  }

  private end(reason: unknown): void {
    this.ending ??= { reason };
    this.options.signal?.removeEventListener('abort', this.abort);
    void this.worker?.terminate();
    this.wake?.();
  }
}
