// The rules of docs/sync.md, written a second time on whole snapshots. It imports types only.
import type { Edit, Step } from '../../app/shared/changes/change';
import type { NoteState } from '../../app/shared/notes/note';
import type { Commit } from './ledger';

type Text = string | null;
export type Snapshot = Record<string, Text>;

interface Clash {
  key: string;
  name: string | undefined;
  field: string;
  base: Text;
  value: Text;
  earlier: readonly Text[];
  open: boolean;
  author: string;
  version: number;
  settledBy?: { id: string; author: string };
}

export interface ModelNote {
  versions: {
    key: string;
    change: string;
    author: string;
    set: string[] | null;
    values: Snapshot;
  }[];
  comments: { key: string; author: string; text: string; withdrawn: boolean }[];
  conflicts: Clash[];
}

export function snapshotOf({ status, description, lat, lon, tags }: NoteState): Snapshot {
  const values: Snapshot = { status, description, position: `${lat},${lon}` };
  for (const [key, value] of tags) values[`tag:${key}`] = value;
  return values;
}

const pastOf = (note: ModelNote, field: string): Text[] =>
  note.versions.map(({ values }) => values[field] ?? null);

const lastToSet = (note: ModelNote, field: string): number =>
  note.versions.findLastIndex(({ set }) => set?.includes(field) ?? true);

class Refused extends Error {}

export class Model {
  readonly notes = new Map<string, ModelNote>();

  /** Returns the reason if the rules refuse the change, after which the model is of no more use. */
  apply(commit: Commit, edits: readonly Edit[]): string | undefined {
    try {
      if (commit.role === 'viewer') throw new Refused('a viewer made it');
      for (const edit of edits) for (const step of edit.steps) this.step(commit, edit, step);
      return undefined;
    } catch (error) {
      if (error instanceof Refused) return error.message;
      throw error;
    }
  }

  private step(commit: Commit, edit: Edit, step: Step): void {
    const note = this.notes.get(edit.note);
    if (note && step.create) merge(note, commit, secondCreation(note, step.create), 0);
    else if (note) merge(note, commit, step, commit.byValue ? 0 : edit.base);
    else if (step.create) {
      const key = step.origin?.key ?? commit.id;
      const { id: change, author } = commit;
      const first = { key, change, author, set: null, values: snapshotOf(step.create) };
      this.notes.set(edit.note, { versions: [first], comments: [], conflicts: [] });
    } else throw new Refused('it names an unknown note');
  }
}

function secondCreation(note: ModelNote, state: NoteState): Step {
  const isNew = (field: string, value: Text): boolean =>
    !pastOf(note, field).includes(value) &&
    !note.conflicts.some((clash) => clash.field === field && clash.value === value);
  const set = Object.entries(snapshotOf(state))
    .filter(([field, value]) => field !== 'status' && value !== '' && isNew(field, value))
    .map(([field, value]) => [field, pastOf(note, field)[0] ?? null, value]);
  return { set: set as unknown as Step['set'] };
}

function maySetStatus(note: ModelNote, { role, author }: Commit, status: Text): boolean {
  const creator = note.versions[0]?.author;
  if (role === 'moderator') return true;
  if (status === 'hidden') return author === creator;
  const setter = note.versions[lastToSet(note, 'status')];
  return setter?.values.status !== 'hidden' || setter.author === creator;
}

/** The value that someone who keeps a field as it is has before them, if they can be overruled. */
function keptValue(note: ModelNote, clash: Clash, base: number, author: string): Text | undefined {
  const { field, settledBy } = clash;
  const seen = base >= 1 && base <= note.versions.length ? base : clash.version;
  let [kept, wasOverruled]: [Text, boolean] = [null, false];
  for (const [index, version] of note.versions.entries()) {
    if (version.set && !version.set.includes(field)) continue;
    if (index < seen || version.author === author) kept = version.values[field] ?? null;
    wasOverruled ||= version.change === settledBy?.id;
  }
  const isTold = note.conflicts.some(
    (c) => c.open && c.field === field && c.author === author && c.version > seen,
  );
  return wasOverruled && !isTold ? kept : undefined;
}

function merge(note: ModelNote, commit: Commit, step: Step, base: number): void {
  const { author } = commit;
  const key = step.origin?.key ?? commit.id;
  const name = step.origin ? step.origin.name : author;
  if ([...note.versions, ...note.comments, ...note.conflicts].some((mark) => mark.key === key))
    return;

  const head = note.versions.at(-1)?.values ?? {};
  const open = note.conflicts.filter((clash) => clash.open);
  const taken: Snapshot = {};
  const raised = new Map<string, Omit<Clash, 'version'>>();
  const raise = (field: string, from: Text, value: Text, earlier: readonly Text[] = []): void => {
    raised.set(field, {
      key,
      name,
      author,
      field,
      base: from,
      value,
      earlier,
      open: true,
      settledBy: undefined,
    });
  };
  for (const old of step.disputes ?? []) raise(old.field, old.base, old.value, old.earlier);

  const forestalled = note.conflicts.filter(
    (c) =>
      !step.yields &&
      !c.open &&
      c.settledBy?.author !== author &&
      step.settle?.some(([id, on]) => on && id === `${c.key} ${c.field}`),
  );
  const renew = (clash: Clash, value: Text): void => {
    raise(clash.field, value === clash.base ? clash.value : clash.base, value);
  };
  for (const clash of forestalled) {
    if (step.set?.some(([field]) => field === clash.field)) continue;
    const kept = keptValue(note, clash, base, author);
    if (kept !== undefined && kept !== (head[clash.field] ?? null)) renew(clash, kept);
  }

  for (const [field, before, after] of step.set ?? []) {
    const now = head[field] ?? null;
    const untouched = base <= note.versions.length && lastToSet(note, field) < base;
    const free = now === before || (untouched && !step.yields);
    const mine = open.findLast((c) => c.field === field && c.value === before && c.name === name);
    if (!free && mine) mine.open = false;
    const rival = forestalled.find((clash) => clash.field === field);
    if (now === after) {
      if (step.origin) taken[field] = after;
    } else if (free && rival) renew(rival, after);
    else if (free) {
      if (field !== 'status' || maySetStatus(note, commit, after)) taken[field] = after;
      else if (step.origin) raise(field, before, after);
      else if (!step.yields) throw new Refused('its author may not set that status');
    } else if (mine) {
      const earlier = [...new Set([...mine.earlier, before])].filter((value) => value !== after);
      if (after !== mine.base) raise(field, mine.base, after, earlier);
    } else if (!step.yields || (field !== 'status' && !pastOf(note, field).includes(after)))
      raise(field, before, after);
  }

  const set = Object.keys(taken);
  const isPlainWork = !step.yields && !step.origin && !step.settle;
  const statusInQuestion = [...open, ...raised.values()]
    .map(({ field }) => field)
    .concat(step.set?.map(([field]) => field) ?? [])
    .includes('status');
  if (head.status === 'hidden' && isPlainWork && !statusInQuestion && (set[0] ?? step.comment)) {
    const visible = pastOf(note, 'status').findLast((status) => status !== 'hidden') ?? 'open';
    raise('status', visible, visible);
  }
  if (set.length > 0)
    note.versions.push({ key, change: commit.id, author, set, values: { ...head, ...taken } });

  for (const [id, withdrawn] of step.withdraw ?? []) {
    const comment = note.comments.find((other) => other.key === id);
    if (comment?.author === author) comment.withdrawn = withdrawn;
    else if (comment && comment.withdrawn !== withdrawn && !step.yields)
      throw new Refused('it withdraws the comment of another');
  }
  if (step.comment) note.comments.push({ key, author, text: step.comment.text, withdrawn: false });

  for (const clash of note.conflicts) {
    if (taken[clash.field] === clash.value) clash.open = false;
    const toggle = step.settle?.find(([id]) => id === `${clash.key} ${clash.field}`);
    const isMoot = pastOf(note, clash.field).at(-1) === clash.value;
    if (toggle && (open.includes(clash) || !isMoot)) clash.open = !toggle[1];
    if (clash.open) clash.settledBy = undefined;
    else clash.settledBy ??= { id: commit.id, author };
  }
  for (const clash of raised.values())
    note.conflicts.push({ ...clash, version: note.versions.length });
}
