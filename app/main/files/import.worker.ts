import { parentPort, workerData } from 'node:worker_threads';
import { readParts } from './read-parts';

void readParts(String(workerData), (event) => parentPort?.postMessage(event));
