import { mkdir, open, readdir, readFile, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isPhotoHash, type Photo } from '../../shared/notes/photos';
import { writeAtomically } from '../files/atomic';
import { hashOf, identifyPhoto } from './identify';
import type { PhotoSink, PhotoSource } from './store';

export const unlessMissing = <T>(reading: Promise<T>): Promise<T | undefined> =>
  reading.catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  });

/** Some systems cannot flush a folder, and have no need to. */
const flushFolder = (path: string): Promise<void> =>
  open(path, 'r')
    .then((folder) => folder.sync().finally(() => folder.close()))
    .catch(() => undefined);

/** Pictures by their hash. Any number of threads may add to one folder. */
export class PhotoFolder implements PhotoSink, PhotoSource {
  /** For pictures that can be had again. It is read too, and may be this very folder. */
  readonly copies: PhotoFolder;

  constructor(
    readonly path: string,
    copiesPath: string = path,
  ) {
    this.copies = copiesPath === path ? this : new PhotoFolder(copiesPath);
  }

  /** Every place where the picture may be, in the order in which it moves through them. */
  pathsOf(hash: string): string[] {
    return [...new Set([this.pathOf(hash), this.copies.pathOf(hash)])];
  }

  pathOf(hash: string): string {
    if (!isPhotoHash(hash)) throw new Error('That is not the hash of a photo');
    return join(this.path, hash.slice(0, 2), hash);
  }

  /** Makes the folder that the picture belongs in, and returns the picture's path. */
  async prepare(hash: string): Promise<string> {
    const path = this.pathOf(hash);
    if (await mkdir(dirname(path), { recursive: true, mode: 0o700 }))
      await Promise.all([this.path, dirname(this.path)].map(flushFolder));
    return path;
  }

  /** Resolves once the picture is on disk. A damaged copy is written anew, and a sound one counts as new. */
  async add(bytes: Uint8Array): Promise<Photo> {
    const photo = identifyPhoto(bytes);
    const path = await this.prepare(photo[0]);
    const present = await unlessMissing(readFile(path));
    const now = new Date();
    await (present?.equals(bytes) ? utimes(path, now, now) : writeAtomically(path, bytes));
    return photo;
  }

  /** A damaged file counts as absent. */
  async read(hash: string): Promise<Uint8Array | undefined> {
    const found = await this.inspect(hash);
    return typeof found === 'string' ? undefined : found;
  }

  async inspect(hash: string): Promise<Buffer | 'absent' | 'damaged'> {
    let fault: 'absent' | 'damaged' = 'absent';
    for (const path of this.pathsOf(hash)) {
      const bytes = await unlessMissing(readFile(path));
      if (bytes && hashOf(bytes) === hash) return bytes;
      if (bytes) fault = 'damaged';
    }
    return fault;
  }

  /** The paths of all that is beside the pictures too, a subfolder at a time. */
  async *files(): AsyncGenerator<string> {
    for (const folder of new Set([this, this.copies])) yield* folder.ownFiles();
  }

  async *ownFiles(): AsyncGenerator<string> {
    for (const name of (await unlessMissing(readdir(this.path))) ?? [])
      if (/^[0-9a-f]{2}$/.test(name))
        for (const file of await readdir(join(this.path, name))) yield join(this.path, name, file);
  }
}
