import type { NoteRecord, RecordEvent } from '../shared/exchange/record';
import type { Intake } from './records/intake';

/** A file, already decoded. */
export interface Source {
  /** The start of the text, enough to recognise a format by. */
  readonly head: string;
  /** The whole text, for the pass that reads the notes and moves the progress bar. */
  text(): AsyncIterable<string>;
  /** The same, for a pass that only looks ahead. */
  preview(): AsyncIterable<string>;
}

export interface Reader {
  readonly name: string;
  /** For file dialogs only: `recognises` decides. */
  readonly extensions: readonly string[];
  recognises(head: string): boolean;
  /** Hands what it finds to `intake`, and yields after each chunk so that it can be passed on. */
  read(source: Source, intake: Intake): AsyncIterable<void>;
}

/** A record whose thread is complete and keyed, as the app would hold it. */
export interface OutgoingNote extends NoteRecord {
  readonly events: readonly (RecordEvent & { readonly key: string })[];
}

export interface Writer {
  readonly start: string;
  /** `index` counts the file's notes from 0. */
  note(note: OutgoingNote, index: number): string;
  readonly end: string;
}
