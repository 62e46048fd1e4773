import { keyedEvents, type NoteRecord } from '../shared/exchange/record';
import type { ExportFormatId } from '../shared/exchange/report';
import { writeAtomically } from './files/atomic';
import type { NoteWriter, OutgoingNote, WriteOptions, Writer } from './format';
import { geojsonWriter } from './geojson/write';
import { gpxWriter } from './gpx/write';
import { kmlWriter } from './kml/write';
import { notesApiWriter } from './notes-api/write';
import { osnWriter } from './osn/write';
import { csvWriter, xlsxWriter } from './tables/write';

const WRITERS: Record<ExportFormatId, Writer> = {
  osn: osnWriter,
  geojson: geojsonWriter,
  xml: notesApiWriter,
  gpx: gpxWriter,
  kml: kmlWriter,
  csv: csvWriter,
  xlsx: xlsxWriter,
};

const CHUNK_LENGTH = 64 * 1024;

/** Returns the number of notes written. If `batches` throws, the file stays as it was. */
export async function writeNotes(
  path: string,
  format: ExportFormatId,
  batches: AsyncIterable<readonly NoteRecord[]>,
  options: WriteOptions = {},
): Promise<number> {
  const writer = WRITERS[format];
  let count = 0;
  async function* outgoing(): AsyncGenerator<OutgoingNote[]> {
    for await (const batch of batches) {
      count += batch.length;
      yield batch.map(toOutgoing);
    }
  }
  const content =
    'write' in writer ? writer.write(outgoing(), options) : noteByNote(writer, outgoing());
  await writeAtomically(path, content);
  return count;
}

async function* noteByNote(
  writer: NoteWriter,
  batches: AsyncIterable<readonly OutgoingNote[]>,
): AsyncGenerator<string> {
  let text = writer.start;
  let index = 0;
  for await (const batch of batches) {
    for (const note of batch) {
      text += writer.note(note, index++);
      if (text.length < CHUNK_LENGTH) continue;
      yield text;
      text = '';
    }
  }
  yield text + writer.end;
}

function toOutgoing(record: NoteRecord): OutgoingNote {
  const events = keyedEvents(record);
  const closing = events.findLast(({ action }) => action !== 'commented');
  return { ...record, events, closedAt: record.status === 'open' ? undefined : closing?.at };
}
