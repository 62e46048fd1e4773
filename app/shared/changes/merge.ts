import { withoutOvertakenFix } from '../gps/moves';
import {
  keyedFields,
  photoHashOf,
  readField,
  writeField,
  type Field,
  type FieldEdit,
  type Value,
} from '../notes/fields';
import { lastVisibleStatus, valuesOf } from '../notes/history';
import {
  actionFor,
  conflictId,
  isOpenConflict,
  keyOf,
  type Comment,
  type Conflict,
  type Dispute,
  type Note,
  type NoteState,
  type Stamp,
  type Status,
  type Trace,
} from '../notes/note';
import { isCutFrom } from '../notes/text';
import { Refusal, type Edit, type Redaction, type Role, type Step } from './change';
import { mergeField } from './merge-field';
import { mayWithdraw, statusDenial, VIEWER_REASON, type Actor } from './permissions';
import { redact, withoutRedactedBase } from './redact';
import { disputeOverKeeping, renewed, settledByOthers } from './settlements';

export interface MergeContext {
  readonly stamp: Stamp;
  readonly role: Role;
  /** The edit's base counts another server's versions, so only values can be compared. */
  readonly byValue?: boolean;
}

const NONE: readonly never[] = [];

/** `concat` is slow with an item that is no array, and a spread leaves spare room in every note. */
const append = <Item>(list: readonly Item[], item: NoInfer<Item>): Item[] =>
  list.toSpliced(list.length, 0, item);

/**
 * The one merge, for the server and for the desktop's view. Returns `head` itself when the edit
 * changes nothing, and reuses every version, comment and conflict that it leaves as it was.
 */
export function applyEdit(
  head: Note | undefined,
  edit: Edit,
  context: MergeContext,
): Note | Refusal {
  if (context.role === 'viewer') return new Refusal('forbidden', VIEWER_REASON);
  const { stamp } = context;
  const base = context.byValue ? 0 : edit.base;
  let note = head;
  for (const step of edit.steps) {
    const trace: Trace = step.origin ? { stamp, origin: step.origin } : { stamp };
    let result: Note | Refusal;
    if (!note) {
      if (!step.create) break;
      result = createNote(edit, step.create, trace);
    } else if (step.create) {
      result = applyStep(note, { set: newValues(note, step.create) }, 0, { stamp }, context.role);
    } else if (step.redact) {
      result = redactionDenial(step.redact, context) ?? redact(note, step.redact, stamp);
    } else {
      result = applyStep(note, step, base, trace, context.role);
    }
    if (result instanceof Refusal) return result;
    note = result;
  }
  return (
    note ??
    new Refusal(
      'unknown-note',
      `The server has no note ${edit.note}. Send the change that creates it first, then retry.`,
    )
  );
}

function redactionDenial(target: Redaction, { role, byValue }: MergeContext): Refusal | null {
  if (role !== 'moderator') return new Refusal('forbidden', 'Only a moderator can redact.');
  const isUnsure = byValue === true && 'version' in target;
  return isUnsure
    ? new Refusal(
        'invalid',
        'The server’s history has changed, so choose the version to redact again.',
      )
    : null;
}

/** Whether a step with this key has already left its mark on the note. */
export function hasStep(note: Note, key: string): boolean {
  return hasKey(note.history, key) || hasKey(note.comments, key) || hasKey(note.conflicts, key);
}

function hasKey(traces: readonly Trace[], key: string): boolean {
  for (const trace of traces) if (keyOf(trace) === key) return true;
  return false;
}

/**
 * What a second creation of a note brings that the note has never had, as edits of its first
 * version. So importing a file again neither repeats it nor takes back anyone's later work, and a
 * value that was cut on its way through a file never replaces the whole one.
 */
export function newValues(note: Note, state: NoteState): FieldEdit[] {
  // What a redacted note has had is no longer known.
  if (note.redactedAt !== undefined) return [];
  const fields: Field[] = ['position', ...keyedFields(state)];
  if (state.description) fields.push('description');
  return fields.flatMap((field): FieldEdit[] => {
    const known = valuesOf(note, field);
    const value = readField(state, field);
    const isDisputed = note.conflicts.some((c) => c.field === field && c.value === value);
    const isKnown = known.some((had) => had === value || isCutFrom(value, had));
    return isKnown || isDisputed ? [] : [[field, known[0] ?? null, value]];
  });
}

function createNote(edit: Edit, state: NoteState, trace: Trace): Note {
  const head = { id: edit.note, number: null, seq: 0, source: edit.source };
  return assemble(head, state, [trace], NONE, NONE);
}

// One literal builds every note, so that they all share one shape in the engine.
function assemble(
  {
    id,
    number,
    seq,
    source,
    redactedAt,
  }: Pick<Note, 'id' | 'number' | 'seq' | 'source' | 'redactedAt'>,
  { status, description, lat, lon, tags, photos }: NoteState,
  history: Note['history'],
  comments: Note['comments'],
  conflicts: Note['conflicts'],
): Note {
  const version = history.length;
  return {
    id,
    number,
    seq,
    source,
    redactedAt,
    version,
    status,
    description,
    lat,
    lon,
    tags,
    photos,
    history,
    comments,
    conflicts,
  };
}

function applyStep(note: Note, step: Step, base: number, trace: Trace, role: Role): Note | Refusal {
  if (hasStep(note, keyOf(trace))) return note;
  const actor: Actor = { name: trace.stamp.author, role };
  const merged = mergeFields(note, step, base, trace, actor);
  if (merged instanceof Refusal) return merged;
  const { state, before, disputes } = merged;

  const history =
    before.length > 0
      ? append(note.history, { stamp: trace.stamp, origin: trace.origin, before })
      : note.history;
  const version = history.length;
  const comments = mergeComments(note, step, trace, version, actor);
  if (comments instanceof Refusal) return comments;

  const worked = history !== note.history || step.comment !== undefined;
  if (worked && wasHiddenUnseen(note, step, disputes)) {
    const status = lastVisibleStatus(note);
    disputes.push({ field: 'status', base: status, value: status });
  }
  const conflicts = mergeConflicts(note, step, merged, trace, version);

  if (history === note.history && comments === note.comments && conflicts === note.conflicts)
    return note;
  return assemble(note, state, history, comments, conflicts);
}

interface MergedFields {
  state: NoteState;
  readonly before: [Field, Value][];
  readonly disputes: Dispute[];
  readonly superseded: Conflict[];
}

function mergeFields(
  note: Note,
  step: Step,
  base: number,
  trace: Trace,
  actor: Actor,
): MergedFields | Refusal {
  const merged: MergedFields = {
    state: note,
    before: [],
    disputes: step.disputes ? [...step.disputes] : [],
    superseded: [],
  };
  const forestalled = settledByOthers(note, step, actor.name);
  for (const conflict of forestalled) {
    if (step.set?.some(([field]) => field === conflict.field)) continue;
    const dispute = disputeOverKeeping(note, conflict, base, actor.name);
    if (dispute) merged.disputes.push(dispute);
  }
  const { set = NONE } = step;
  for (const fieldEdit of step.yields ? withoutOvertakenFix(note, set) : set) {
    const [field, before, after] = fieldEdit;
    // A release without photos replays an addition as this. As a version it would bar the real one.
    if (before === null && after === null && photoHashOf(field) !== null) continue;
    const current = readField(note, field);
    let outcome = mergeField(note, fieldEdit, base, trace, step.yields === true);
    const rival = outcome.takes && forestalled.find((conflict) => conflict.field === field);
    if (rival) outcome = { takes: false, dispute: renewed(rival, after) };
    if (outcome.supersedes) merged.superseded.push(outcome.supersedes);
    if (outcome.dispute) merged.disputes.push(withoutRedactedBase(note, outcome.dispute));

    const denial = outcome.takes && field === 'status' ? statusDenial(note, after, actor) : null;
    if (denial) {
      if (step.origin) merged.disputes.push({ field, base: before, value: after });
      else if (!step.yields) return new Refusal('forbidden', denial);
    } else if (outcome.takes || (step.origin && current === after)) {
      // An imported event is a version even when it agrees, so that it is known the next time.
      merged.before.push([field, current]);
      merged.state = writeField(merged.state, field, after);
    }
  }
  return merged;
}

function mergeComments(
  note: Note,
  step: Step,
  trace: Trace,
  version: number,
  actor: Actor,
): Note['comments'] | Refusal {
  let { comments } = note;
  for (const [id, on] of step.withdraw ?? NONE) {
    const index = comments.findIndex((comment) => keyOf(comment) === id);
    const comment = comments[index];
    if (!comment || comment.redacted || Boolean(comment.withdrawn) === on) continue;
    if (mayWithdraw(comment, actor))
      comments = comments.with(index, { ...comment, withdrawn: on || undefined });
    else if (!step.yields)
      return new Refusal('forbidden', 'Only its author can withdraw a comment.');
  }
  if (!step.comment) return comments;
  const status = step.set?.find(([field]) => field === 'status')?.[2];
  const comment: Comment = { ...trace, version, ...step.comment };
  return append(comments, status ? { ...comment, action: actionFor(status as Status) } : comment);
}

/** Hidden notes cannot be edited, so work that reaches one was done without knowing. */
function wasHiddenUnseen(note: Note, step: Step, disputes: readonly Dispute[]): boolean {
  if (note.status !== 'hidden' || step.yields || step.origin || step.settle) return false;
  if (step.set?.some(([field]) => field === 'status')) return false;
  return ![...note.conflicts.filter(isOpenConflict), ...disputes].some((d) => d.field === 'status');
}

function mergeConflicts(
  note: Note,
  step: Step,
  merged: MergedFields,
  trace: Trace,
  version: number,
): Note['conflicts'] {
  let { conflicts } = note;
  if (conflicts.length + merged.disputes.length === 0) return conflicts;
  for (const [index, conflict] of note.conflicts.entries()) {
    const isMoot = readField(merged.state, conflict.field) === conflict.value;
    if (isMoot && !isOpenConflict(conflict)) continue;
    const adopted = isMoot && merged.before.some(([field]) => field === conflict.field);
    const settled =
      step.settle?.find(([id]) => id === conflictId(conflict))?.[1] ??
      (!isOpenConflict(conflict) || adopted || merged.superseded.includes(conflict));
    if (settled === isOpenConflict(conflict))
      conflicts = conflicts.with(index, {
        ...conflict,
        settledBy: settled ? trace.stamp : undefined,
      });
  }
  // A conflict's id is its step and its field, so one step keeps one for each field.
  const disputes = new Map(merged.disputes.map((dispute) => [dispute.field, dispute]));
  if (disputes.size === 0) return conflicts;
  return conflicts.concat(
    [...disputes.values()].map((dispute) => ({ ...trace, version, ...dispute })),
  );
}
