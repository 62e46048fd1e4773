import { mkdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isPhotoHash, type Photo } from '../../shared/notes/photos';
import { writeAtomically } from '../files/atomic';
import { hashOf, identifyPhoto } from './identify';
import type { PhotoSink, PhotoSource } from './store';

/** Pictures by their hash. Any number of threads may add to one folder. */
export class PhotoFolder implements PhotoSink, PhotoSource {
  constructor(readonly path: string) {}

  pathOf(hash: string): string {
    if (!isPhotoHash(hash)) throw new Error('That is not the hash of a photo');
    return join(this.path, hash.slice(0, 2), hash);
  }

  /** Resolves once the picture is on disk. */
  async add(bytes: Uint8Array): Promise<Photo> {
    const photo = identifyPhoto(bytes);
    const path = this.pathOf(photo[0]);
    await mkdir(dirname(path), { recursive: true });
    await writeAtomically(path, bytes);
    return photo;
  }

  /** A damaged file counts as absent. */
  async read(hash: string): Promise<Uint8Array | undefined> {
    try {
      const bytes = await readFile(this.pathOf(hash));
      return hashOf(bytes) === hash ? bytes : undefined;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw error;
    }
  }
}
