import { Worker } from 'node:worker_threads';
import type { ExportFormatId } from '../../shared/exchange/report';
import { describeFailure, PlainError } from '../failure';
import type { Exports } from './exports';

export type ExportCall =
  | { readonly method: 'begin'; readonly path: string; readonly format: ExportFormatId }
  | { readonly method: 'write'; readonly job: number; readonly records: string }
  | { readonly method: 'end'; readonly job: number; readonly keep: boolean }
  | { readonly method: 'abandonAll' };

export type PhotoFolders = readonly [own: string, copies: string];

export interface ExportReply {
  readonly id: number;
  readonly value?: unknown;
  readonly failure?: string;
}

/** The worker asks for a photo that is not in the folder, and main says when it has done what it can. */
export interface PhotoWish {
  readonly photo: string;
}

/** Runs `Exports` in a thread of its own, started at the first export, so that menus and saving never wait for it. */
export class WorkerExports {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (reply: ExportReply) => void>();
  private lastCall = 0;

  constructor(
    private readonly script: string,
    private readonly photoFolders: PhotoFolders,
    private readonly download: (hash: string) => Promise<unknown>,
  ) {}

  begin(path: string, format: ExportFormatId): Promise<ReturnType<Exports['begin']>> {
    return this.call({ method: 'begin', path, format });
  }

  write(job: number, records: string): Promise<void> {
    return this.call({ method: 'write', job, records });
  }

  end(job: number, keep: boolean): ReturnType<Exports['end']> {
    return this.call({ method: 'end', job, keep });
  }

  async abandonAll(): Promise<void> {
    if (this.worker) await this.call({ method: 'abandonAll' });
  }

  private async call<Result>(call: ExportCall): Promise<Result> {
    const id = ++this.lastCall;
    const replied = new Promise<ExportReply>((resolve) => this.waiting.set(id, resolve));
    (this.worker ??= this.start()).postMessage({ id, call });
    const { value, failure } = await replied;
    this.waiting.delete(id);
    if (failure !== undefined) throw new PlainError(failure);
    return value as Result;
  }

  private start(): Worker {
    const worker = new Worker(this.script, { workerData: this.photoFolders });
    worker.on('message', (message: ExportReply | PhotoWish) => {
      if ('id' in message) return this.waiting.get(message.id)?.(message);
      const answer = (): void => worker.postMessage(message);
      // The export counts a photo that did not come.
      this.download(message.photo).then(answer, answer);
    });
    worker.on('error', (error) => {
      this.worker = undefined;
      for (const [id, resolve] of this.waiting) resolve({ id, failure: describeFailure(error) });
    });
    return worker;
  }
}
