import { keyedEvents, type NoteRecord } from '../shared/exchange/record';
import type { ExportFormatId } from '../shared/exchange/report';
import { writeAtomically } from './files/atomic';
import type { OutgoingNote, Writer } from './format';
import { geojsonWriter } from './geojson/write';
import { osnWriter } from './osn/write';

const WRITERS: Record<ExportFormatId, Writer> = { osn: osnWriter, geojson: geojsonWriter };

const CHUNK_LENGTH = 64 * 1024;

/** Returns the number of notes written. If `batches` throws, the file stays as it was. */
export async function writeNotes(
  path: string,
  format: ExportFormatId,
  batches: AsyncIterable<readonly NoteRecord[]>,
): Promise<number> {
  const writer = WRITERS[format];
  let count = 0;
  async function* chunks(): AsyncGenerator<string> {
    let text = writer.start;
    for await (const batch of batches) {
      for (const record of batch) {
        text += writer.note(toOutgoing(record), count++);
        if (text.length < CHUNK_LENGTH) continue;
        yield text;
        text = '';
      }
    }
    yield text + writer.end;
  }
  await writeAtomically(path, chunks());
  return count;
}

function toOutgoing(record: NoteRecord): OutgoingNote {
  const events = keyedEvents(record);
  const closing = events.findLast(({ action }) => action !== 'commented');
  return { ...record, events, closedAt: record.status === 'open' ? undefined : closing?.at };
}
