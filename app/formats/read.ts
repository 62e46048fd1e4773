import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import type { ImportOptions } from '../shared/exchange/options';
import type { NoteRecord } from '../shared/exchange/record';
import type { ImportReport } from '../shared/exchange/report';
import { FormatError } from './error';
import type { Watch } from './files/limits';
import { fileBytes, openSource } from './files/source';
import { checkIsText, chooseEntry } from './files/wrong-file';
import { isZip, openZip, type Zip } from './files/zip';
import type { Reader, Source } from './format';
import { geojsonReaders } from './geojson/read';
import { gpxReader } from './gpx/read';
import { kmlReader, kmzReader } from './kml/read';
import { notesApiReader, oscReader } from './notes-api/read';
import { rssReader } from './notes-api/rss';
import { osnReader } from './osn/read';
import type { PhotoSink } from './photos/store';
import { Intake } from './records/intake';
import { csvReader, xlsxReader } from './tables/read';
import { rootElement } from './text/xml';

/** Each is tried in order. Nearly any text could be a table, so that comes last. */
const ZIP_READERS: readonly Reader[] = [xlsxReader, kmzReader];
const TEXT_READERS: readonly Reader[] = [
  osnReader,
  notesApiReader,
  oscReader,
  rssReader,
  gpxReader,
  kmlReader,
  ...geojsonReaders,
  csvReader,
];

const TEXT_EXTENSIONS = TEXT_READERS.flatMap((reader) => reader.extensions);

export const READABLE_EXTENSIONS: string[] = [
  ...new Set([...TEXT_EXTENSIONS, ...ZIP_READERS.flatMap((reader) => reader.extensions)]),
  ...['gz', 'bz2', 'zip'],
];

export interface ReadOptions extends ImportOptions, Watch {
  /** Without it, notes come without their photos. */
  readonly photos?: PhotoSink;
}

/** Batches in file order. A fault may show late, so act on none before the last has come. */
export interface NoteReading extends AsyncIterable<NoteRecord[]> {
  /** Available once the batches are drained. */
  report(): ImportReport;
}

export function readNotes(path: string, options: ReadOptions = {}): NoteReading {
  let report: ImportReport | undefined;
  return {
    async *[Symbol.asyncIterator](): AsyncGenerator<NoteRecord[]> {
      const file = await open(path, 'r');
      let zip: Zip | undefined;
      let steps: AsyncIterator<void> | undefined;
      try {
        const intake = new Intake(options);
        const bytes = await fileBytes(file, basename(path), options);
        const outer = await openSource(bytes, intake, options);
        if (isZip(outer.start)) zip = await openZip(path, options);
        const [reader, source] = await chooseReader({ ...outer, zip }, intake);
        steps = reader.read(source, intake)[Symbol.asyncIterator]();
        for (let done = false; !done;) {
          done = (await steps.next()).done === true;
          const batch = intake.take();
          if (batch.length > 0) yield batch;
        }
        report = intake.report(reader.name);
      } finally {
        await steps?.return?.();
        zip?.close();
        await file.close();
      }
    },
    report(): ImportReport {
      if (!report) throw new Error('The file has not been read to its end.');
      return report;
    },
  };
}

async function chooseReader(source: Source, intake: Intake): Promise<[Reader, Source]> {
  if (!source.zip) checkIsText(source);
  const reader = (source.zip ? ZIP_READERS : TEXT_READERS).find((one) => one.recognises(source));
  if (reader) return [reader, source];
  if (source.zip) {
    const entry = chooseEntry(source.zip, TEXT_EXTENSIONS);
    intake.finding(`Read “${entry.name}” from the zip archive.`);
    return chooseReader(await openSource(entry, intake, source.options), intake);
  }
  const root = rootElement(source.head);
  const found = root ? `is an XML document of the kind <${root}>` : 'starts in no known format';
  throw new FormatError(
    `The file ${found}. Choose a file of OSM notes, GPX, KML, GeoJSON, CSV or Excel.`,
  );
}
