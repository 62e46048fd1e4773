import { isDeepStrictEqual } from 'node:util';
import type { Note, Trace } from '../../app/shared/notes/note';
import type { App } from './client';
import type { Commit, Ledger, MadeChange } from './ledger';
import { Model, snapshotOf, type ModelNote, type Snapshot } from './model';

const keyOf = (trace: Trace): string => trace.origin?.key ?? trace.stamp.change;

const withoutAbsent = (values: Snapshot): Snapshot =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null));

/** A real note in the model's terms. */
function outline(note: Note): ModelNote {
  let values = snapshotOf(note);
  const versions = note.history.toReversed().map((version) => {
    const set = version.before?.map(([field]) => field) ?? null;
    const { change, author } = version.stamp;
    const entry = { key: keyOf(version), change, author, set, values };
    values = { ...values, ...Object.fromEntries(version.before ?? []) };
    return entry;
  });
  return {
    versions: versions.reverse(),
    comments: note.comments.map((comment) => ({
      key: keyOf(comment),
      author: comment.stamp.author,
      text: comment.text,
      withdrawn: comment.withdrawn === true,
    })),
    conflicts: note.conflicts.map((conflict) => ({
      key: keyOf(conflict),
      name: conflict.origin ? conflict.origin.name : conflict.stamp.author,
      field: conflict.field,
      base: conflict.base,
      value: conflict.value,
      earlier: conflict.earlier ?? [],
      open: !conflict.settledBy,
      author: conflict.stamp.author,
      version: conflict.version,
      settledBy: conflict.settledBy && {
        id: conflict.settledBy.change,
        author: conflict.settledBy.author,
      },
    })),
  };
}

const comparable = (note: ModelNote | undefined): object | undefined =>
  note && {
    ...note,
    versions: note.versions.map((version) => ({
      ...version,
      set: version.set?.toSorted(),
      values: withoutAbsent(version.values),
    })),
  };

const contrast = (id: string, expected: unknown, found: unknown): string =>
  `Note ${id}\n  expected ${JSON.stringify(expected)}\n  found    ${JSON.stringify(found)}`;

export function checkHistories(ledger: Ledger, notes: readonly Note[]): void {
  for (const note of notes) {
    if (note.version !== note.history.length)
      ledger.fail('versions have no gaps', contrast(note.id, note.version, note.history.length));
    const marks = [
      ...note.history.map((version) => `version ${keyOf(version)}`),
      ...note.comments.map((comment) => `comment ${keyOf(comment)}`),
      ...note.conflicts.map((conflict) => `conflict ${keyOf(conflict)} ${conflict.field}`),
    ];
    const repeated = marks.find((mark, index) => marks.indexOf(mark) !== index);
    if (repeated) ledger.fail('no change applies twice', `Note ${note.id} repeats ${repeated}.`);
  }
}

/** The model applies whole changes, so this also shows that the server took each whole or not at all. */
export function checkAgainstModel(
  ledger: Ledger,
  notes: readonly Note[],
  log: readonly Commit[],
): void {
  const check = 'the server agrees with the model';
  const model = new Model();
  for (const commit of log) {
    const refusal = model.apply(commit, ledger.changes.get(commit.id)?.edits ?? []);
    if (refusal) ledger.fail(check, `The server took ${commit.id}, though ${refusal}.`);
  }
  const real = new Map(notes.map((note) => [note.id, outline(note)]));
  for (const id of new Set([...real.keys(), ...model.notes.keys()])) {
    const [expected, found] = [comparable(model.notes.get(id)), comparable(real.get(id))];
    if (!isDeepStrictEqual(expected, found)) ledger.fail(check, contrast(id, expected, found));
  }
}

export function checkConverged(ledger: Ledger, notes: readonly Note[], { store }: App): void {
  const ids = new Set([...notes, ...store.view.all].flatMap((note) => note?.id ?? []));
  const plain = (note: Note | undefined): unknown => JSON.parse(JSON.stringify(note ?? null));
  for (const id of ids) {
    const [expected, found] = [notes.find((note) => note.id === id), store.view.get(id)].map(plain);
    if (!isDeepStrictEqual(expected, found))
      ledger.fail('all clients converge', contrast(id, expected, found));
  }
}

/** `held` has the stored edits of each change that a client lists as refused. */
export function checkNothingLost(
  ledger: Ledger,
  notes: readonly Note[],
  log: readonly Commit[],
  held: ReadonlyMap<string, string>,
): void {
  const check = 'nothing saved is lost';
  const texts = new Map(notes.map((note) => [note.id, JSON.stringify(outline(note))]));
  const heldText = [...held.values()].join();
  for (const change of ledger.changes.values()) {
    const { id, author, saved, committed, forgotten, typed } = change;
    // With both the server's copy and its author's gone, there may be none left.
    const lostTwice = forgotten && !log.some((commit) => commit.id === id);
    if (!saved || ledger.isDiscarded(id) || lostTwice) continue;
    if (!committed && !held.has(id)) ledger.fail(check, `${author}'s change ${id} is nowhere.`);
    for (const [note, value] of typed)
      if (!`${texts.get(note) ?? ''}${heldText}`.includes(`"${value}"`))
        ledger.fail(check, `“${value}”, typed by ${author}, is not on note ${note}.`);
  }
}

/**
 * A conflict needs a cause: someone else, or a file, set that field, or an edit of it was refused
 * or discarded, so that the next one starts from a value that the server never had.
 */
export function checkNoConflictWithOneself(ledger: Ledger, notes: readonly Note[]): void {
  for (const note of notes)
    for (const { field, stamp } of note.conflicts) {
      const isCause = (change: MadeChange): boolean =>
        (change.author !== stamp.author ||
          [change.isImport, change.refused, ledger.isDiscarded(change.id)].includes(true)) &&
        change.edits.some(
          (edit) =>
            edit.note === note.id &&
            edit.steps.some(
              ({ create, set = [] }) =>
                (create !== undefined && change.isImport === true) ||
                set.some(([other]) => other === field),
            ),
        );
      if (![...ledger.changes.values()].some(isCause))
        ledger.fail('own edits never conflict', `${stamp.author} on ${field} of note ${note.id}.`);
    }
}
