import { Worker } from 'node:worker_threads';
import { FormatError } from '../../formats/error';
import type { MapReader } from '../../formats/maps/map-file';
import { logFailure, PlainError } from '../failure';

type Method = Exclude<keyof MapReader, 'close'>;

export interface Call {
  readonly id: number;
  readonly method: Method;
  readonly args: readonly unknown[];
}
export type Answer = { readonly id: number } & (
  { value: unknown } | { error: string; isNoMap?: boolean }
);

/** An idle map lets go of its file, so that its drive can be ejected. */
const IDLE_MS = 60_000;
/** Enough to index a large file that came without an index. */
const STUCK_MS = 300_000;

/** Reads one map on a thread of its own, so that a slow or broken file holds up nothing else. */
export function workerMap(script: string, path: string): MapReader {
  const waiting = new Map<number, (answer: Answer) => void>();
  let worker: Worker | undefined;
  let timer: NodeJS.Timeout | undefined;
  let calls = 0;

  const stop = async (error: string): Promise<void> => {
    const stopping = worker;
    worker = undefined;
    clearTimeout(timer);
    for (const [id, settle] of waiting) settle({ id, error });
    waiting.clear();
    await stopping?.terminate();
  };
  const watch = (): void => {
    clearTimeout(timer);
    const giveUp = (): void => void stop('Reading the map takes too long. Check its drive.');
    timer = setTimeout(giveUp, waiting.size > 0 ? STUCK_MS : IDLE_MS).unref();
  };
  const start = (): Worker => {
    const started = new Worker(script, { workerData: path });
    started.on('message', (answer: Answer) => {
      waiting.get(answer.id)?.(answer);
      waiting.delete(answer.id);
      watch();
    });
    started.on('error', (error) => {
      logFailure(error);
      if (worker === started) void stop('The map could not be read. It may be damaged.');
    });
    started.unref();
    return started;
  };
  const call = <T>(method: Method, ...args: unknown[]): Promise<T> =>
    new Promise((resolve, reject) => {
      const id = ++calls;
      waiting.set(id, (answer) =>
        'error' in answer
          ? reject(new (answer.isNoMap ? FormatError : PlainError)(answer.error))
          : resolve(answer.value as T),
      );
      (worker ??= start()).postMessage({ id, method, args } satisfies Call);
      if (waiting.size === 1) watch();
    });

  return {
    describe: () => call('describe'),
    draw: (tile, facts) => call('draw', tile, facts),
    reach: (area, facts) => call('reach', area, facts),
    close: () => stop('The map was closed.'),
  };
}
