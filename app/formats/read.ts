import { open, type FileHandle } from 'node:fs/promises';
import type { ImportOptions } from '../shared/exchange/options';
import type { NoteRecord } from '../shared/exchange/record';
import type { ImportReport } from '../shared/exchange/report';
import { FormatError } from './error';
import type { Reader, Source } from './format';
import { geojsonReader } from './geojson/read';
import { osnReader } from './osn/read';
import { Intake } from './records/intake';
import { decodeText } from './text/decode';
import { rootElement } from './text/xml';

const READERS: readonly Reader[] = [osnReader, geojsonReader];

export const IMPORT_EXTENSIONS: string[] = READERS.flatMap((reader) => reader.extensions);

const CHUNK_BYTES = 64 * 1024;
const HEAD_LENGTH = 16 * 1024;

export interface ReadOptions extends ImportOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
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
      try {
        const intake = new Intake();
        const source = await openSource(file, intake, options);
        const reader = chooseReader(source.head);
        const steps = reader.read(source, intake)[Symbol.asyncIterator]();
        for (let done = false; !done;) {
          done = (await steps.next()).done === true;
          const batch = intake.take();
          if (batch.length > 0) yield batch;
        }
        report = intake.report(reader.name);
      } finally {
        await file.close();
      }
    },
    report(): ImportReport {
      if (!report) throw new Error('The file has not been read to its end.');
      return report;
    },
  };
}

async function openSource(file: FileHandle, intake: Intake, options: ReadOptions): Promise<Source> {
  const { signal, onProgress } = options;
  const { size } = await file.stat();
  async function* bytes(progress?: ReadOptions['onProgress']): AsyncGenerator<Buffer> {
    for (let position = 0; ;) {
      signal?.throwIfAborted();
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, position);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
      position += bytesRead;
      progress?.(Math.min(1, position / size));
    }
  }
  const preview = (): AsyncIterable<string> => decodeText(bytes());
  const text = (): AsyncIterable<string> =>
    decodeText(bytes(onProgress), (where, reason) => intake.repair(where, reason));
  let head = '';
  for await (const chunk of preview()) {
    head = (head + chunk).trimStart();
    if (head.length >= HEAD_LENGTH) break;
  }
  return { head, text, preview };
}

function chooseReader(head: string): Reader {
  if (head === '') throw new FormatError('The file is empty. Copy, download or export it again.');
  const reader = READERS.find((candidate) => candidate.recognises(head));
  if (reader) return reader;
  const root = rootElement(head);
  const found = root ? `is an XML document of the kind <${root}>` : 'starts in no known format';
  const known = READERS.map(({ name }) => name).join(' or ');
  throw new FormatError(`The file ${found}. Choose a file of ${known}.`);
}
