import { PassThrough, Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { Photo } from '../../shared/notes/photos';
import type { NoteWriter, OutgoingNote, StreamWriter } from '../format';
import { noteByNote } from '../text/note-by-note';
import { kmlWriter, placemarkOf } from './write';

const pathOf = ([hash, type]: Photo): string =>
  `files/${hash}.${type.replace('image/', '').replace('jpeg', 'jpg')}`;

/** The document comes first, where every program looks for it. One picture at a time is in memory. */
export const kmzWriter: StreamWriter = {
  async *write(batches, { photos, onPhotosLeftOut }): AsyncGenerator<Uint8Array> {
    const zip = new (await import('yazl')).default.ZipFile();
    const output = zip.outputStream.pipe(new PassThrough());
    // A fixed time, so that the same notes give the same bytes.
    const options = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true };
    const wanted = new Map<string, Photo>();
    const withPictures: NoteWriter = {
      ...kmlWriter,
      note(note: OutgoingNote): string {
        for (const photo of note.photos ?? []) wanted.set(photo[0], photo);
        return placemarkOf(note, note.photos?.map(pathOf));
      },
    };
    const document = Readable.from(noteByNote(withPictures, batches), { objectMode: false });
    const stop = new AbortController();

    async function fill(): Promise<void> {
      zip.addReadStream(document, 'doc.kml', options);
      await finished(document);
      let missing = 0;
      for (const photo of wanted.values()) {
        const bytes = await photos?.read(photo[0]);
        stop.signal.throwIfAborted();
        if (!bytes) {
          missing++;
          continue;
        }
        // The library keeps every buffer that it is given. And a stream must be deflated, though
        // that gains nothing here, or Java's zip reader cannot find its end.
        const picture = new PassThrough().end(bytes);
        zip.addReadStream(picture, pathOf(photo), { ...options, compressionLevel: 1 });
        await finished(picture, { signal: stop.signal });
      }
      if (missing > 0) onPhotosLeftOut?.(missing);
      zip.end();
    }
    const fail = (error: unknown): void => void output.destroy(error as Error);
    zip.on('error', fail);
    fill().catch(fail);
    try {
      yield* output as AsyncIterable<Uint8Array>;
    } finally {
      stop.abort();
      document.destroy();
    }
  },
};
