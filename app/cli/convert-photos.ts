import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removerOf } from '../formats/files/scratch';
import { PhotoFolder } from '../formats/photos/folder';
import { identifyPhoto } from '../formats/photos/identify';
import type { PhotoSink, PhotoSource } from '../formats/photos/store';
import { PHOTO_FORMAT, type ExportFormatId } from '../shared/exchange/report';
import { interruptibly } from './interrupt';

/** Keeps no picture, but lets them be counted. */
const COUNTER: PhotoSink & PhotoSource = {
  onlyCounts: true,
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
  return interruptibly((signal) =>
    work(new PhotoFolder(folder)).finally(removerOf(folder, signal)),
  );
}
