import { readFile, rm, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { writeAtomically } from '../../formats/files/atomic';
import { unlessMissing, type PhotoFolder } from '../../formats/photos/folder';
import { photoTypeOf } from '../../formats/photos/identify';
import {
  isPhotoHash,
  MAX_PHOTO_BYTES,
  PHOTO_TOO_LARGE,
  type Photo,
} from '../../shared/notes/photos';
import { DAMAGED_STATUS, type AddedPhotos } from '../../shared/photos/bridge';
import { describeFailure, PlainError } from '../failure';

/** Beside a photo's file: the start of its download, and its thumbnail. */
export const PARTIAL = '.part';
export const THUMBNAIL = '.thumb';

/** FAT keeps times to two seconds. */
const CLOCK_SLACK = 2000;

/** By the clock as it was then or as it is now, whichever makes more files count as new. */
const launchTime = (): number =>
  Math.min(performance.timeOrigin, Date.now() - performance.now()) - CLOCK_SLACK;

const isFromEarlierRun = async (path: string): Promise<boolean> =>
  ((await unlessMissing(stat(path)))?.mtimeMs ?? 0) < launchTime();

/** The profile's photos as the page uses them. */
export class PhotoFiles {
  constructor(
    private readonly folder: PhotoFolder,
    private readonly inBackups: () => Promise<ReadonlySet<string>>,
  ) {}

  /** A file that cannot be added holds up no other. */
  async addPaths(paths: readonly string[]): Promise<AddedPhotos> {
    const photos: Photo[] = [];
    const failures: AddedPhotos['failures'][number][] = [];
    for (const path of paths)
      try {
        const file = await stat(path);
        if (!file.isFile()) throw new PlainError('That is not a file. Choose a picture.');
        if (file.size > MAX_PHOTO_BYTES) throw new PlainError(PHOTO_TOO_LARGE);
        photos.push(await this.folder.add(await readFile(path)));
      } catch (error) {
        failures.push({ name: basename(path), reason: describeFailure(error) });
      }
    return { photos, failures };
  }

  /** Answers the page's request for a path that ends in a hash. */
  async serve(url: string): Promise<Response> {
    const hash = url.slice(url.lastIndexOf('/') + 1);
    const found = isPhotoHash(hash) ? await this.folder.inspect(hash) : 'absent';
    if (typeof found === 'string')
      return new Response(found, { status: found === 'absent' ? 404 : DAMAGED_STATUS });
    const headers = { 'content-type': photoTypeOf(found) ?? '', 'cache-control': 'no-store' };
    return new Response(new Uint8Array(found), { headers });
  }

  async readThumbnail(hash: string): Promise<Uint8Array<ArrayBuffer> | null> {
    const bytes = await unlessMissing(readFile(this.folder.copies.pathOf(hash) + THUMBNAIL));
    return bytes && photoTypeOf(bytes) ? new Uint8Array(bytes) : null;
  }

  async keepThumbnail(hash: string, bytes: Uint8Array): Promise<void> {
    await writeAtomically((await this.folder.copies.prepare(hash)) + THUMBNAIL, bytes);
  }

  async find(hashes: readonly string[]): Promise<string[]> {
    const found = new Set<string>();
    // One at a time, which leaves the other threads free for saving edits.
    for (const hash of hashes)
      for (const path of this.folder.pathsOf(hash))
        if (await unlessMissing(stat(path))) found.add(hash);
    return [...found];
  }

  /** Every photo of which anything is here. It also clears away writes that a kill cut short. */
  async list(): Promise<string[]> {
    const hashes = new Set<string>();
    for await (const path of this.folder.files()) {
      const [stem = ''] = basename(path).split('.');
      if (isPhotoHash(stem)) hashes.add(stem);
      else if (/^\.cairn-.*\.tmp$/.test(basename(path)) && (await isFromEarlierRun(path)))
        await rm(path, { force: true });
    }
    return [...hashes];
  }

  /** Returns those that are gone. */
  async erase(hashes: readonly string[], redacted: boolean): Promise<string[]> {
    const kept = await this.inBackups();
    const gone: string[] = [];
    for (const hash of hashes) {
      const paths = this.folder.pathsOf(hash);
      for (const path of paths)
        for (const ending of [PARTIAL, THUMBNAIL]) await rm(path + ending, { force: true });
      const isOld = (await Promise.all(paths.map(isFromEarlierRun))).every(Boolean);
      if (kept.has(hash) || !(redacted || isOld)) continue;
      for (const path of paths) await rm(path, { force: true });
      gone.push(hash);
    }
    return gone;
  }
}
