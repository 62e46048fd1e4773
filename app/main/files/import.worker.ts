import { parentPort, workerData } from 'node:worker_threads';
import { PhotoFolder } from '../../formats/photos/folder';
import { readParts } from './read-parts';
import type { ImportWork } from './worker-reader';

const { paths, options, photoFolder } = workerData as ImportWork;
void readParts(
  paths,
  (event) => parentPort?.postMessage(event, 'part' in event ? [event.part.buffer] : []),
  { ...options, photos: new PhotoFolder(photoFolder) },
);
