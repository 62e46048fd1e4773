import { parentPort, workerData } from 'node:worker_threads';
import { FormatError } from '../../formats/error';
import { readMap } from '../../formats/maps/map-file';
import { describeFailure } from '../failure';
import type { Answer, Call } from './worker-map';

const reader = readMap(workerData as string);

async function answer({ id, method, args }: Call): Promise<Answer> {
  try {
    const call = reader[method].bind(reader) as (...given: unknown[]) => Promise<unknown>;
    return { id, value: await call(...args) };
  } catch (error) {
    return { id, error: describeFailure(error), isNoMap: error instanceof FormatError };
  }
}

parentPort?.on('message', (call: Call) => {
  void answer(call).then((reply) => parentPort?.postMessage(reply));
});
