import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import type { NoteRecord } from '../shared/exchange/record';
import type { ImportReport } from '../shared/exchange/report';
import { FormatError } from './error';
import { fileBytes, openSource } from './files/source';
import { checkIsText, chooseEntry } from './files/wrong-file';
import { isZip, openZip, type Zip } from './files/zip';
import type { Reader, ReadOptions, Source } from './format';
import { geojsonReaders } from './geojson/read';
import { gisInFile, gisInFolder, mainPathOf, type GisInput } from './gis/find';
import { GIS_EXTENSIONS } from './gis/kinds';
import { gpxReader } from './gpx/read';
import { esriReader, plainJsonReader } from './json/read';
import { kmlReader, kmzReader } from './kml/read';
import { notesApiReader, oscReader } from './notes-api/read';
import { rssReader } from './notes-api/rss';
import { odkReader } from './odk/read';
import { overpassReader } from './osm/overpass';
import { osmReader } from './osm/xml';
import { osnReader } from './osn/read';
import { albumInZip, albumOnDisk, isFolder, type Album } from './photos/album';
import { Attachments } from './photos/attachments';
import { isClutter, isShot } from './photos/kinds';
import { Intake } from './records/intake';
import { odsReader } from './tables/ods/reader';
import { csvReader, xlsxReader } from './tables/read';
import { rootElement } from './text/xml';

/** Each is tried in order. Nearly any text could be a table, so that comes last. */
const ZIP_READERS: readonly Reader[] = [xlsxReader, odsReader, kmzReader, odkReader];
const TEXT_READERS: readonly Reader[] = [
  osnReader,
  osmReader,
  notesApiReader,
  oscReader,
  rssReader,
  gpxReader,
  kmlReader,
  overpassReader,
  esriReader,
  plainJsonReader,
  ...geojsonReaders,
  csvReader,
];

const TEXT_EXTENSIONS = TEXT_READERS.flatMap((reader) => reader.extensions);

export const READABLE_EXTENSIONS: string[] = [
  ...new Set([...TEXT_EXTENSIONS, ...ZIP_READERS.flatMap((reader) => reader.extensions)]),
  ...GIS_EXTENSIONS,
  ...['jpg', 'jpeg', 'heic', 'heif', 'gz', 'bz2', 'zip'],
];

export type { ReadOptions };

/** Batches in file order. A fault may show late, so act on none before the last has come. */
export interface NoteReading extends AsyncIterable<NoteRecord[]> {
  /** Available once the batches are drained. */
  report(): ImportReport;
}

/** `input` is a file, a folder of layers or of photos, or several photos, folders and tracks. */
export function readNotes(
  input: string | readonly string[],
  options: ReadOptions = {},
): NoteReading {
  let report: ImportReport | undefined;
  return {
    async *[Symbol.asyncIterator](): AsyncGenerator<NoteRecord[]> {
      const intake = new Intake(options);
      const format = yield* readPaths([input].flat(), intake, options);
      report = await intake.report(format);
    },
    report(): ImportReport {
      if (!report) throw new Error('The file has not been read to its end.');
      return report;
    },
  };
}

/** Ends with the name of the format. */
type Batches = AsyncGenerator<NoteRecord[], string>;

async function* readPaths(paths: string[], intake: Intake, options: ReadOptions): Batches {
  const [path] = paths.length === 1 ? paths.map(mainPathOf) : [];
  if (path !== undefined) {
    if (!(await isFolder(path))) return yield* readFile(path, intake, options);
    const gis = await gisInFolder(path);
    if (gis) return yield* readLayers(gis, intake, options);
  }
  return yield* readPhotos(await albumOnDisk(paths, options.signal), intake, options);
}

async function* readFile(path: string, intake: Intake, options: ReadOptions): Batches {
  const file = await open(path, 'r');
  let zip: Zip | undefined;
  try {
    const outer = await openSource(await fileBytes(file, basename(path), options), intake, options);
    if (isZip(outer.start)) zip = await openZip(path, options);
    const packed = { ...outer, zip };
    const isDocument = zip && ZIP_READERS.some((reader) => reader.recognises(packed));
    const gis = isDocument ? undefined : await gisInFile(path, packed);
    if (gis) return yield* readLayers(gis, intake, options);

    let album: Album | undefined;
    if (!zip) album = isShot(outer.start) ? loneAlbum(outer) : undefined;
    else if (!isDocument) album = await albumInZip(zip, TEXT_EXTENSIONS);
    if (album) return yield* readPhotos(album, intake, options);

    const [reader, source] = await chooseReader(packed, intake);
    const attachments = options.photos && new Attachments(intake, options.photos, zip);
    yield* batchesOf(reader.read(source, intake), intake, attachments);
    if (reader !== xlsxReader && reader !== odsReader) attachments?.finish(TEXT_EXTENSIONS);
    return reader.name;
  } finally {
    zip?.close();
    await file.close();
  }
}

const loneAlbum = (source: Source): Album => ({
  pictures: [{ name: source.name, bytes: () => source.previewBytes() }],
  tracks: [],
  others: 0,
});

async function* readPhotos(album: Album, intake: Intake, options: ReadOptions): Batches {
  const { readAlbum } = await import('./photos/read');
  yield* batchesOf(readAlbum(album, intake, options), intake);
  return 'photos';
}

async function* readLayers(gis: GisInput, intake: Intake, options: ReadOptions): Batches {
  const { readGis } = await import('./gis/read');
  const attachments = options.photos && new Attachments(intake, options.photos, gis.surroundings);
  yield* batchesOf(readGis(gis, intake, options), intake, attachments);
  return [...new Set(gis.sets.map(({ kind }) => kind.name))].join(' and ');
}

async function* batchesOf(
  reading: AsyncIterable<void>,
  intake: Intake,
  attachments?: Attachments,
): AsyncGenerator<NoteRecord[]> {
  const steps = reading[Symbol.asyncIterator]();
  try {
    for (let done = false; !done;) {
      done = (await steps.next()).done === true;
      await attachments?.load();
      const batch = intake.take();
      if (batch.length > 0) yield batch;
    }
  } finally {
    await steps.return?.();
  }
}

async function chooseReader(source: Source, intake: Intake): Promise<[Reader, Source]> {
  if (!source.zip) checkIsText(source);
  const reader = (source.zip ? ZIP_READERS : TEXT_READERS).find((one) => one.recognises(source));
  if (reader) return [reader, source];
  if (source.zip) {
    const entry = chooseEntry(source.zip, TEXT_EXTENSIONS);
    intake.finding(`Read “${entry.name}” from the zip archive.`);
    if (source.zip.entries.some(({ name }) => name !== entry.name && !isClutter(name)))
      intake.linkValuesOf(entry.name);
    return chooseReader(await openSource(entry, intake, source.options), intake);
  }
  const root = rootElement(source.head);
  const found = root ? `is an XML document of the kind <${root}>` : 'starts in no known format';
  throw new FormatError(
    `The file ${found}. Choose a file of OSM notes, GPX, KML, GeoJSON, CSV or Excel, a GIS layer, or photos.`,
  );
}
