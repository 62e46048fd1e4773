import { rmSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PhotoFolder } from '../formats/photos/folder';
import { identifyPhoto } from '../formats/photos/identify';
import type { PhotoSink, PhotoSource } from '../formats/photos/store';
import { PHOTO_FORMAT, type ExportFormatId } from '../shared/exchange/report';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Keeps no picture, but lets them be counted. */
const COUNTER: PhotoSink & PhotoSource = {
  add: (bytes) => Promise.resolve(bytes).then(identifyPhoto),
  read: () => Promise.resolve(undefined),
};

/** A place for pictures between reading and writing, which is gone afterwards. */
export async function withPassingPhotos<Result>(
  format: ExportFormatId,
  work: (photos: PhotoSink & PhotoSource) => Promise<Result>,
): Promise<Result> {
  if (format !== PHOTO_FORMAT) return work(COUNTER);
  const folder = await mkdtemp(join(tmpdir(), 'cairn-photos-'));
  // It may hold gigabytes when the user loses patience.
  const interrupt = (signal: NodeJS.Signals): void => {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    return await work(new PhotoFolder(folder));
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    await rm(folder, { recursive: true, force: true });
  }
}
