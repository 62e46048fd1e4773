import { Worker } from 'node:worker_threads';
import { codeOf, describeFailure } from '../failure';
import type { Reader } from './imports';

const TOO_LARGE =
  'This file is too large for this computer’s memory. Split it and import the pieces.';

/** Nearly all that a reader makes is dropped at once, and a roomy nursery spares copying it. */
const LIMITS = { maxYoungGenerationSizeMb: 96 };

export const workerReader =
  (script: string): Reader =>
  (path, tell, options) => {
    const worker = new Worker(script, { workerData: { path, options }, resourceLimits: LIMITS });
    worker.on('message', tell);
    worker.on('error', (error) => {
      const tooLarge = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
      tell({ failure: tooLarge ? TOO_LARGE : describeFailure(error) });
    });
    return () => void worker.terminate();
  };
