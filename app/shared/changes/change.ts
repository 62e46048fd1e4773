import type { FieldEdit } from '../notes/fields';
import type { Dispute, NoteState, Origin } from '../notes/note';
import type { Tags } from '../notes/tags';

export type Toggle = readonly [id: string, on: boolean];

/** A version by its number, or a comment by its id. */
export type Redaction = { readonly version: number } | { readonly comment: string };

/** One event on one note. It leaves at most one version and one comment. */
export interface Step {
  readonly create?: NoteState;
  readonly set?: readonly FieldEdit[];
  readonly comment?: { readonly text: string; readonly tags?: Tags };
  /** Conflicts to settle, or to open again. */
  readonly settle?: readonly Toggle[];
  /** Comments to withdraw, or to bring back. */
  readonly withdraw?: readonly Toggle[];
  /** Conflicts that the event had left on another server. */
  readonly disputes?: readonly Dispute[];
  /** For moderators, and alone in its step. */
  readonly redact?: Redaction;
  /** Marks an undo or a redo, which spares what others have changed since. */
  readonly yields?: true;
  /** Marks an event that happened elsewhere first. */
  readonly origin?: Origin;
}

/** What a change does to one note. At most one of its steps has no origin. */
export interface Edit {
  readonly note: string;
  /** The highest server-assigned version that the author had seen, or 0. */
  readonly base: number;
  readonly source?: string;
  readonly steps: readonly Step[];
}

/** One user action, apart from its edits. It names a note at most once. */
export interface ChangeInfo {
  readonly id: string;
  readonly label: string;
  readonly client: string;
  readonly madeAt: number;
}

export const ROLES = ['viewer', 'editor', 'moderator'] as const;
export type Role = (typeof ROLES)[number];

/** Why a change was turned down, in words for its author. */
export class Refusal {
  constructor(
    readonly code: 'invalid' | 'forbidden' | 'unknown-note',
    readonly reason: string,
  ) {}
}
