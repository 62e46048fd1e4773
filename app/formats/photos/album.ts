import { createReadStream } from 'node:fs';
import { mkdtemp, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { FormatError } from '../error';
import { unpack } from '../files/unpack';
import { noteEntries } from '../files/wrong-file';
import type { Zip, ZipEntry } from '../files/zip';
import { readTracks, type Track } from '../gpx/tracks';
import { decodeRoughly } from '../text/decode';
import { isClutter, isCompanion, isPictureName, isTrackName } from './kinds';

const MAX_FILES = 100_000;

export interface AlbumFile {
  /** Its path below what was chosen. */
  readonly name: string;
  bytes(): AsyncIterable<Buffer>;
}

export interface TrackFile extends AlbumFile {
  tracks(): Promise<Track[]>;
}

/** Pictures that are imported together, and what came with them. */
export interface Album {
  readonly pictures: AlbumFile[];
  readonly tracks: TrackFile[];
  /** How many files are neither. */
  others: number;
}

const onDisk = (path: string, name: string): AlbumFile => ({
  name,
  bytes: () => createReadStream(path, { highWaterMark: 256 * 1024 }),
});

export const trackOnDisk = (path: string, name = basename(path)): TrackFile => ({
  ...onDisk(path, name),
  tracks: () => readTracks(path),
});

const byName = (a: { name: string }, b: { name: string }): number => (a.name < b.name ? -1 : 1);

/** A file that is named counts as a picture unless it is a track; in a folder, its extension decides. */
export async function albumOnDisk(paths: readonly string[], signal?: AbortSignal): Promise<Album> {
  const album: Album = { pictures: [], tracks: [], others: 0 };
  let seen = 0;
  async function walk(folder: string, prefix: string): Promise<void> {
    signal?.throwIfAborted();
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
      // A memory card has folders that only the system may read.
      if (prefix === '') throw error;
      album.others++;
      return [];
    });
    if ((seen += entries.length) > MAX_FILES)
      throw new FormatError('The folder holds over 100,000 files. Choose a smaller one.');
    for (const entry of entries.filter(({ name }) => !isClutter(name)).sort(byName)) {
      const [path, name] = [join(folder, entry.name), prefix + entry.name];
      // A link to a folder is not followed, since it may lead in a circle.
      if (entry.isDirectory()) await walk(path, `${name}/`);
      else if (!entry.isFile() && !entry.isSymbolicLink()) album.others++;
      else if (isPictureName(name)) album.pictures.push(onDisk(path, name));
      else if (isTrackName(name)) album.tracks.push(trackOnDisk(path, name));
      else album.others++;
    }
  }
  for (const path of paths) {
    if (await isFolder(path)) await walk(path, '');
    else if (isTrackName(path)) album.tracks.push(trackOnDisk(path));
    else album.pictures.push(onDisk(path, basename(path)));
  }
  if (album.pictures.length === 0)
    throw new FormatError('The folder holds no photos. To import a file in it, choose that file.');
  return album;
}

export const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isDirectory() === true;

const inZip = (entry: ZipEntry): AlbumFile => ({
  name: entry.name,
  bytes: () => entry.previewBytes(),
});

async function tracksInZip(entry: ZipEntry): Promise<Track[]> {
  const folder = await mkdtemp(join(tmpdir(), 'cairn-track-'));
  try {
    await writeFile(join(folder, 'track.gpx'), entry.previewBytes());
    return await readTracks(join(folder, 'track.gpx'));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Undefined if the archive is rather a file of notes, perhaps with their pictures. */
export async function albumInZip(
  zip: Zip,
  extensions: readonly string[],
): Promise<Album | undefined> {
  const entries = zip.entries.filter(({ name }) => !isClutter(name));
  const pictures = entries.filter(({ name }) => isPictureName(name)).sort(byName);
  if (pictures.length === 0) return undefined;
  const texts = noteEntries(zip, extensions).filter(({ name }) => !isCompanion(name));
  if (!texts.every(({ name }) => isTrackName(name))) return undefined;
  const tracks = texts.map((entry) => ({ ...inZip(entry), tracks: () => tracksInZip(entry) }));
  const [only, second] = tracks;
  if (only && !second && (await hasWaypoints(only))) return undefined;
  const others = entries.length - pictures.length - tracks.length;
  return { pictures: pictures.map(inZip), tracks, others };
}

export async function hasWaypoints(file: AlbumFile): Promise<boolean> {
  let tail = '';
  for await (const chunk of unpack(file.bytes(), await readUpTo(file, 16))) {
    const text = tail + decodeRoughly(chunk);
    if (/<(\w+:)?wpt\s/.test(text)) return true;
    tail = text.slice(-32);
  }
  return false;
}

/** All of the file, or its start: `limit` bytes and at most one chunk more. */
export async function readUpTo(file: AlbumFile, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of file.bytes()) {
    chunks.push(chunk);
    if ((length += chunk.length) >= limit) break;
  }
  return Buffer.concat(chunks);
}
