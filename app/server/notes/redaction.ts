import { isDeepStrictEqual } from 'node:util';
import { fullHistory, type FullVersion } from '../../shared/notes/history';
import type { Conflict, Note } from '../../shared/notes/note';
import { insertRows } from '../database/bulk';
import { isAmong } from '../database/dialect';
import { markErasure } from '../database/erasure';
import { toJson, type Queries } from '../database/tables';
import type { StoredNote } from './load';

/** Stands in for the label of a change, which may have quoted the text. */
export const REDACTED_LABEL = 'Redacted';

const versionText = ({ state, before, redacted }: FullVersion): unknown[] => [
  state.description,
  state.tags,
  state.photos,
  before,
  redacted,
];

const conflictText = ({ field, base, value, earlier }: Conflict): unknown[] => [
  field,
  base,
  value,
  earlier,
];

/** Rewrites the stored versions and conflicts that a redaction has altered, and the labels concerned. */
export async function saveRedaction(db: Queries, head: StoredNote, note: Note): Promise<void> {
  const changes = [
    ...(await rewriteVersions(db, head, note)),
    ...(await rewriteConflicts(db, head, note)),
    ...head.comments
      .filter((comment, place) => comment.redacted !== note.comments[place]?.redacted)
      .map((comment) => comment.stamp.change),
  ];
  if (changes.length === 0) return;
  await db
    .updateTable('changes')
    .set({ label: REDACTED_LABEL })
    .where(isAmong(db, 'id', changes))
    .execute();
  markErasure(db);
}

async function rewriteVersions(db: Queries, head: StoredNote, note: Note): Promise<string[]> {
  const stored = fullHistory(head);
  const altered = fullHistory(note).filter((version, index) => {
    const old = stored[index];
    return old && !isDeepStrictEqual(versionText(old), versionText(version));
  });
  for (const { number: version, state, before, redacted } of altered) {
    const key = { note: head.number, version };
    await db
      .updateTable('note_versions')
      .set({
        description: state.description,
        photos: toJson(state.photos),
        before: toJson(before),
        redacted: redacted ? 1 : 0,
      })
      .where((where) => where.and(key))
      .execute();
    await db
      .deleteFrom('note_tags')
      .where((where) => where.and(key))
      .execute();
    await insertRows(
      db,
      'note_tags',
      state.tags.map((tag) => ({ ...key, key: tag[0], value: tag[1] })),
    );
  }
  return altered.map((version) => version.stamp.change);
}

async function rewriteConflicts(db: Queries, head: StoredNote, note: Note): Promise<string[]> {
  const changes: string[] = [];
  for (const [place, conflict] of note.conflicts.entries()) {
    const old = head.conflicts[place];
    if (!old || isDeepStrictEqual(conflictText(old), conflictText(conflict))) continue;
    await db
      .updateTable('note_conflicts')
      .set({
        field: conflict.field,
        base: conflict.base,
        value: conflict.value,
        earlier: toJson(conflict.earlier),
      })
      .where((where) => where.and({ note: head.number, place }))
      .execute();
    changes.push(conflict.stamp.change);
    if (conflict.settledBy) changes.push(conflict.settledBy.change);
  }
  return changes;
}
