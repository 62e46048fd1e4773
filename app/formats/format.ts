import type { ExportLimit } from '../shared/exchange/export-limit';
import type { ImportOptions } from '../shared/exchange/options';
import type { NoteRecord, RecordEvent } from '../shared/exchange/record';
import type { Watch } from './files/limits';
import type { Zip } from './files/zip';
import type { PhotoSink, PhotoSource } from './photos/store';
import type { Intake } from './records/intake';

export interface ReadOptions extends ImportOptions, Watch {
  /** Without it, notes come without their photos. */
  readonly photos?: PhotoSink;
  /** GPX files to place photos along, instead of any that came with them. */
  readonly tracks?: readonly string[];
}

/** A file, unpacked if it is gzip or bzip2. Each call reads it again from its start. */
export interface Source {
  /** Without its folder. */
  readonly name: string;
  readonly options: ImportOptions;
  /** The first 64 KiB, or all of a smaller file. */
  readonly start: Buffer;
  /** `start` as text, trimmed and decoded roughly, to recognise a format by. Empty for binary data. */
  readonly head: string;
  /** Set if the file is a zip archive. */
  readonly zip?: Zip;
  /** For the pass that reads the notes and moves the progress bar. The first chunk is `start`. */
  bytes(): AsyncIterable<Buffer>;
  /** The same, for a pass that only looks ahead. */
  previewBytes(): AsyncIterable<Buffer>;
  /** `bytes`, decoded as the file or the `encoding` option says. */
  text(): AsyncIterable<string>;
  /** `previewBytes`, decoded likewise. */
  preview(): AsyncIterable<string>;
}

export interface Reader {
  readonly name: string;
  /** For file dialogs only: `recognises` decides. */
  readonly extensions: readonly string[];
  recognises(source: Source): boolean;
  /** Hands what it finds to `intake`, and yields after each chunk so that it can be passed on. */
  read(source: Source, intake: Intake): AsyncIterable<void>;
}

/** A record whose thread is complete and keyed, as the app would hold it. */
export interface OutgoingNote extends NoteRecord {
  readonly events: readonly (RecordEvent & { readonly key: string })[];
}

/** For a format in which each note can be written without knowing the others. */
export interface NoteWriter {
  readonly start: string;
  /** `index` counts the file's notes from 0. */
  note(note: OutgoingNote, index: number): string;
  readonly end: string;
}

export interface WriteOptions {
  /** For a format that carries pictures. */
  readonly photos?: PhotoSource;
  /** Told of any that the format cannot carry, or that `photos` does not have. */
  readonly onPhotosLeftOut?: (count: number) => void;
  /** Told of each thing that the format's limits cut or moved in this file. */
  readonly onLimit?: (limit: ExportLimit) => void;
  readonly signal?: AbortSignal;
}

/** `batches` can be gone through only once. */
export interface StreamWriter {
  write(
    batches: AsyncIterable<readonly OutgoingNote[]>,
    options: WriteOptions,
  ): AsyncIterable<string | Uint8Array>;
}

export type Writer = NoteWriter | StreamWriter;
