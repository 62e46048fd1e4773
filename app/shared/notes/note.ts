import { echoesIn } from '../osm/marks';
import type { Field, Value } from './fields';
import type { Photos } from './photos';
import type { Position } from './position';
import type { Tags } from './tags';

export const STATUSES = ['open', 'closed', 'hidden'] as const;
export type Status = (typeof STATUSES)[number];

export const STATUS_ACTIONS = ['closed', 'reopened', 'hidden'] as const;
export type StatusAction = (typeof STATUS_ACTIONS)[number];

/** What one version of a note holds. */
export interface NoteState extends Position {
  readonly status: Status;
  readonly description: string;
  readonly tags: Tags;
  readonly photos?: Photos;
}

/** Who made a change, with what and when. Times are milliseconds since 1970 and decide nothing. */
export interface Stamp {
  readonly change: string;
  readonly author: string;
  readonly client: string;
  readonly madeAt: number;
  /** Null until the server has the change. */
  readonly receivedAt: number | null;
}

/** The name and time that an imported event had at its source. */
export interface Attribution {
  readonly name?: string;
  readonly uid?: number;
  readonly at?: number;
}

export interface Origin extends Attribution {
  /** Tells the event from the note's others, so that bringing it in twice has no effect. */
  readonly key: string;
}

/** What every version, comment and conflict knows of the step that left it. */
export interface Trace {
  readonly stamp: Stamp;
  readonly origin?: Origin;
}

/** A version as a difference from the one before it. The first has no `before`. */
export interface Version extends Trace {
  readonly before?: readonly (readonly [Field, Value])[];
  /** A moderator took text out of it. */
  readonly redacted?: true;
}

export interface Comment extends Trace {
  /** The note's version once the comment's step was applied. */
  readonly version: number;
  readonly text: string;
  readonly tags?: Tags;
  /** Set when the text came with a change of status. */
  readonly action?: StatusAction;
  /** Undone by its author, with its text kept for redo; or a mark (see `osm/marks.ts`). */
  readonly withdrawn?: true;
  /** Hidden by a moderator: it is withdrawn, and its text is gone. */
  readonly redacted?: true;
}

/** A value that lost to a higher version. */
export interface Dispute {
  readonly field: Field;
  readonly base: Value;
  readonly value: Value;
  /** What the same person had typed before `value`, in the same run of edits. */
  readonly earlier?: readonly Value[];
}

export interface Conflict extends Dispute, Trace {
  /** The note's version once the losing step was applied. */
  readonly version: number;
  readonly settledBy?: Stamp;
}

export interface Note extends NoteState {
  readonly id: string;
  /** The server's integer id; null until the server has the note. */
  readonly number: number | null;
  /** Where the note's last update stands in the server's order; 0 until the server has it. */
  readonly seq: number;
  /** Its identity where it was imported from, such as `osm:71`. */
  readonly source?: string;
  /** When a moderator last took text out of it, by the server's clock. */
  readonly redactedAt?: number;
  /** Always the length of `history`. */
  readonly version: number;
  readonly history: readonly Version[];
  readonly comments: readonly Comment[];
  readonly conflicts: readonly Conflict[];
}

/** Names the step behind a trace. It is also a comment's id within its note. */
export const keyOf = (trace: Trace): string => trace.origin?.key ?? trace.stamp.change;

export const timeOf = (trace: Trace): number => trace.origin?.at ?? trace.stamp.madeAt;

/** Undefined for an anonymous imported event, and for one's own edits before joining a team. */
export const nameOf = (trace: Trace): string | undefined =>
  trace.origin ? trace.origin.name : trace.stamp.author || undefined;

export const conflictId = (conflict: Conflict): string => `${keyOf(conflict)} ${conflict.field}`;

export const isOpenConflict = (conflict: Conflict): boolean => !conflict.settledBy;

export const hasOpenConflict = (note: Note): boolean => note.conflicts.some(isOpenConflict);

export function firstVersion(note: Note): Version {
  const first = note.history[0];
  if (!first) throw new Error(`Note ${note.id} has no versions`);
  return first;
}

export const createdAt = (note: Note): number => timeOf(firstVersion(note));

export function updatedAt(note: Note): number {
  const versionTime = timeOf(note.history.at(-1) ?? firstVersion(note));
  const comment = note.comments.findLast(({ withdrawn }) => !withdrawn);
  return comment ? Math.max(versionTime, timeOf(comment)) : versionTime;
}

/** Counts as OpenStreetMap does: words that came with a close or a reopen belong to that event. */
export function countComments(note: Note): number {
  const echoes = echoesIn(note);
  let count = 0;
  for (const comment of note.comments)
    if (!comment.action && !comment.withdrawn && !echoes.has(keyOf(comment))) count++;
  return count;
}

/** The highest version that the server assigned; those above it are this desktop's forecast. */
export const confirmedVersion = (note: Note): number =>
  note.history.findLastIndex((version) => version.stamp.receivedAt !== null) + 1;

export const actionFor = (status: Status): StatusAction =>
  status === 'open' ? 'reopened' : status;

export const statusAfter = (action: StatusAction): Status =>
  action === 'reopened' ? 'open' : action;
