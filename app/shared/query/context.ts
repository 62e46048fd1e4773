import type { Bounds } from '../notes/geography';
import type { Note } from '../notes/note';

/** `slot` is the caller's own handle for the note, handed back through the context. */
export type Matcher = (note: Note, slot: number) => boolean;

/** What a query needs to know beyond the note itself. */
export interface QueryContext {
  readonly now: number;
  /** The note's `searchableText`, which the caller may have kept. */
  readonly textOf: (note: Note, slot: number) => string;
  /** Absent outside the desktop app, where the filters that need it are refused. */
  readonly desktop?: {
    readonly viewport: Bounds;
    readonly isUnsynced: (slot: number) => boolean;
  };
}
