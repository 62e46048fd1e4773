import { keyedEvents, type NoteRecord } from '../shared/exchange/record';
import { PHOTO_FORMAT, type ExportFormatId } from '../shared/exchange/report';
import { geoPackageWriter, shapefileWriter } from './exported-layers/write';
import { writeAtomically } from './files/atomic';
import type { OutgoingNote, WriteOptions, Writer } from './format';
import { geojsonWriter } from './geojson/write';
import { gpxWriter } from './gpx/write';
import { kmlWriter } from './kml/write';
import { kmzWriter } from './kml/write-kmz';
import { notesApiWriter } from './notes-api/write';
import { osnWriter } from './osn/write';
import { csvWriter, xlsxWriter } from './tables/write';
import { noteByNote } from './text/note-by-note';

const WRITERS: Record<ExportFormatId, Writer> = {
  osn: osnWriter,
  geojson: geojsonWriter,
  xml: notesApiWriter,
  gpx: gpxWriter,
  kml: kmlWriter,
  kmz: kmzWriter,
  csv: csvWriter,
  xlsx: xlsxWriter,
  gpkg: geoPackageWriter,
  shp: shapefileWriter,
};

/** Returns the number of notes written. If that fails or is cancelled, the file stays as it was. */
export async function writeNotes(
  path: string,
  format: ExportFormatId,
  batches: AsyncIterable<readonly NoteRecord[]>,
  options: WriteOptions = {},
): Promise<number> {
  const writer = WRITERS[format];
  let count = 0;
  const dropped = new Set<string>();
  async function* outgoing(): AsyncGenerator<OutgoingNote[]> {
    for await (const batch of batches) {
      count += batch.length;
      if (format !== PHOTO_FORMAT)
        for (const { photos } of batch) photos?.forEach(([hash]) => dropped.add(hash));
      yield batch.map(toOutgoing);
    }
  }
  const content =
    'write' in writer ? writer.write(outgoing(), options) : noteByNote(writer, outgoing());
  await writeAtomically(path, content, { signal: options.signal });
  if (dropped.size > 0) options.onPhotosLeftOut?.(dropped.size);
  return count;
}

function toOutgoing(record: NoteRecord): OutgoingNote {
  const events = keyedEvents(record);
  const closing = events.findLast(({ action }) => action !== 'commented');
  return { ...record, events, closedAt: record.status === 'open' ? undefined : closing?.at };
}
