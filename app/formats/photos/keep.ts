import type { Photo } from '../../shared/notes/photos';
import { FormatError } from '../error';
import { hashOf, identifyPhoto } from './identify';
import { isHeic } from './kinds';
import type { PhotoSink } from './store';

/** Hands a picture to the sink. A HEIC becomes a JPEG, which every release can show and sync. */
export async function keepPicture(bytes: Buffer, sink: PhotoSink | undefined): Promise<Photo> {
  if (!isHeic(bytes)) return sink ? sink.add(bytes) : identifyPhoto(bytes);
  if (!sink || sink.onlyCounts) return [hashOf(bytes), 'image/jpeg'];
  return sink.add((await import('./heic')).heicToJpeg(bytes));
}

/** One bad picture should not hold up the others. */
export const orReason = <Result>(work: Promise<Result>): Promise<Result | string> =>
  work.catch((error: unknown) => {
    if (error instanceof FormatError) return error.message;
    throw error;
  });
