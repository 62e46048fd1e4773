import { posix } from 'node:path';
import { PHOTO_TOO_LARGE } from '../../shared/notes/photos';
import { toDegrees } from '../../shared/notes/position';
import type { Tag } from '../../shared/notes/tags';
import { plural } from '../../shared/notes/text';
import { FormatError } from '../error';
import { describeFileError } from '../files/errors';
import type { ReadOptions } from '../format';
import type { Track } from '../gpx/tracks';
import { quote } from '../records/draft';
import type { Intake } from '../records/intake';
import { formatTime } from '../records/time';
import { hasWaypoints, readUpTo, trackOnDisk } from './album';
import type { Album, AlbumFile, TrackFile } from './album';
import { Clocks } from './clocks';
import { isCutShort, readMetadata } from './exif';
import { hashOf, MAX_PHOTO_BYTES } from './identify';
import { keepPicture, orReason } from './keep';
import { AS_JPEG, isHeic, isJpeg } from './kinds';
import { describeShot, type Fix, type Shot } from './shot';
import { Timeline } from './timeline';

/** Exif and XMP come before the picture, and have at most 64 kB each. */
const HEAD_BYTES = 256 * 1024;
/** The part of the progress bar for the first pass, which reads only that much of each file. */
const FIRST_PASS = 0.2;

const CUT_SHORT = 'The file is cut short, so part of the picture is missing. Copy it again.';
const ESTIMATED: Tag = ['position', 'estimated'];

/** One note for each photo that has a position of its own, or a time that a track covers. */
export async function* readAlbum(
  album: Album,
  intake: Intake,
  options: ReadOptions,
): AsyncGenerator<void> {
  const { signal, onProgress, photos } = options;
  const chosen = options.tracks?.map((path) => trackOnDisk(path));
  const [timeline, tracks] = await readTimeline(chosen ?? album.tracks, !chosen, intake);
  const shots = new Map<AlbumFile, Shot>();
  for (const [index, file] of album.pictures.entries()) {
    signal?.throwIfAborted();
    onProgress?.((FIRST_PASS * index) / album.pictures.length);
    const shot = await examine(file);
    if (typeof shot === 'string') intake.skip(file.name, shot);
    else shots.set(file, shot);
  }

  const clocks = new Clocks([...shots.values()], timeline, options, (text) => intake.finding(text));
  const names = new Map<string, string>();
  const counts = { unplaced: 0, estimated: 0 };
  async function addNote(file: AlbumFile, shot: Shot): Promise<string | undefined> {
    const own = typeof shot.fix === 'string' ? undefined : shot.fix;
    const time = own || timeline.first ? clocks.timeOf(shot) : shot.wallTime;
    const estimate = time === undefined || (own && !own.doubt) ? undefined : along(timeline, time);
    const place = estimate ?? shot.fix;
    if (typeof place === 'string') {
      if (time === undefined) return `${place} It has no time either, to place it by on a track.`;
      counts.unplaced++;
      return timeline.first ? `${place} ${timeline.explain(time)}` : place;
    }
    const bytes = await readOrExplain(file, MAX_PHOTO_BYTES + 1);
    if (typeof bytes === 'string') return bytes;
    const photo = await orReason(keepPicture(bytes, photos));
    if (typeof photo === 'string') return photo;
    const twin = names.get(photo[0]);
    if (twin !== undefined) return `It is the same picture as ${quote(twin)}.`;
    names.set(photo[0], file.name);

    const name = posix.basename(file.name).normalize();
    intake.add({
      where: file.name,
      source: `photo:${isHeic(bytes) ? hashOf(bytes) : photo[0]}`,
      lat: place.lat,
      lon: place.lon,
      createdAt: formatTime(time),
      tags: [...shot.tags, ['file', name], ...(estimate ? [ESTIMATED] : [])],
      photos: photos && [photo],
      events: [{ action: 'opened', text: shot.caption || name, name: shot.author }],
    });
    if (estimate) counts.estimated++;
    if (place.doubt) intake.repair(file.name, place.doubt);
    if (isHeic(bytes)) intake.finding('HEIC pictures were converted to JPEG.');
    else if (isCutShort(bytes)) intake.repair(file.name, CUT_SHORT);
    return undefined;
  }
  for (const [index, [file, shot]] of [...shots].entries()) {
    signal?.throwIfAborted();
    const fault = await addNote(file, shot);
    if (fault) intake.skip(file.name, fault);
    onProgress?.(FIRST_PASS + ((1 - FIRST_PASS) * (index + 1)) / shots.size);
    yield;
  }

  if (counts.estimated > 0)
    intake.finding(
      `${plural(counts.estimated, 'photo was', 'photos were')} placed by time along the track, and tagged ${ESTIMATED.join('=')}.`,
    );
  if (album.others > 0)
    intake.finding(`${plural(album.others, 'other file was', 'other files were')} left out.`);
  intake.setAlbum({ ...counts, tracks });
}

function along(timeline: Timeline, time: number): Fix | undefined {
  const position = timeline.positionAt(time);
  return position && { lat: toDegrees(position.lat), lon: toDegrees(position.lon) };
}

/** A track that merely lay among the photos may be unusable; one that was asked for may not. */
async function readTimeline(
  files: readonly TrackFile[],
  isIncidental: boolean,
  intake: Intake,
): Promise<[Timeline, names: string[]]> {
  const [all, names]: [Track[][], string[]] = [[], []];
  for (const file of files) {
    const name = quote(posix.basename(file.name));
    try {
      const tracks = await file.tracks();
      if (isIncidental && (await hasWaypoints(file)))
        intake.finding(`For the waypoints in ${name}, import that file on its own.`);
      if (!new Timeline(tracks).first)
        throw new FormatError('It has no track points with times. Choose a recorded track.');
      all.push(tracks);
      names.push(posix.basename(file.name));
    } catch (error) {
      const message = `The track ${name} cannot be used. ${describeFileError(error)}`;
      if (!isIncidental) throw new FormatError(message);
      intake.finding(message);
    }
  }
  return [new Timeline(all.flat()), names];
}

/** One unreadable file on a memory card should not hold up the others. */
async function readOrExplain(file: AlbumFile, limit: number): Promise<Buffer | string> {
  try {
    return await readUpTo(file, limit);
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) return describeFileError(error);
    throw error;
  }
}

async function examine(file: AlbumFile): Promise<Shot | string> {
  const head = await readOrExplain(file, HEAD_BYTES);
  if (typeof head === 'string') return head;
  if (head.length === 0) return 'The file is empty. Copy it again.';
  if (isHeic(head)) return orReason(examineHeic(file));
  if (!isJpeg(head)) return `It is neither a JPEG nor a HEIC. ${AS_JPEG}`;
  const shot = describeShot(await readMetadata(head));
  const isBlank = typeof shot.fix === 'string' && shot.wallTime === undefined;
  return isBlank && head.length < HEAD_BYTES && isCutShort(head)
    ? 'The file is cut short or damaged. Copy it again.'
    : shot;
}

/** Its Exif may be anywhere in the file. */
async function examineHeic(file: AlbumFile): Promise<Shot | string> {
  const bytes = await readOrExplain(file, MAX_PHOTO_BYTES + 1);
  if (typeof bytes === 'string') return bytes;
  if (bytes.length > MAX_PHOTO_BYTES) return PHOTO_TOO_LARGE;
  const { heicMetadata } = await import('./heic');
  return describeShot(await readMetadata(heicMetadata(bytes)));
}
