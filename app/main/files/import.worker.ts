import { parentPort, workerData } from 'node:worker_threads';
import type { ImportOptions } from '../../shared/exchange/options';
import { readParts } from './read-parts';

const { path, options } = workerData as { path: string; options: ImportOptions };
void readParts(
  path,
  (event) => parentPort?.postMessage(event, 'part' in event ? [event.part.buffer] : []),
  options,
);
