import { Worker } from 'node:worker_threads';
import { codeOf, describeFailure } from '../failure';
import type { JobOptions, Reader } from './imports';

export interface ImportWork {
  readonly paths: readonly string[];
  readonly options: JobOptions;
  readonly photoFolder: string;
}

const TOO_LARGE =
  'This file is too large for this computer’s memory. Split it and import the pieces.';

/** Nearly all that a reader makes is dropped at once, and a roomy nursery spares copying it. */
const LIMITS = { maxYoungGenerationSizeMb: 96 };

export const workerReader =
  (script: string, photoFolder: string): Reader =>
  (paths, tell, options) => {
    const workerData: ImportWork = { paths, options, photoFolder };
    const worker = new Worker(script, { workerData, resourceLimits: LIMITS });
    worker.on('message', tell);
    worker.on('error', (error) => {
      const tooLarge = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
      tell({ failure: tooLarge ? TOO_LARGE : describeFailure(error) });
    });
    return () => void worker.terminate();
  };
