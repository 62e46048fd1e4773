import type { NoteWriter, OutgoingNote } from '../format';

const CHUNK_LENGTH = 64 * 1024;

/** A file's text, in chunks. */
export async function* noteByNote(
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
