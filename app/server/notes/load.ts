import type { Comment, Conflict, Note, Stamp, Version } from '../../shared/notes/note';
import type { Tag } from '../../shared/notes/tags';
import { chunks, MAX_PARAMETERS } from '../database/database';
import type { Queries, Tables, TraceColumns } from '../database/tables';

export interface StoredNote extends Note {
  readonly number: number;
}

interface GrowingNote extends StoredNote {
  readonly tags: Tag[];
  readonly history: Version[];
  readonly comments: Comment[];
  readonly conflicts: Conflict[];
}

export type NoteSelection =
  { readonly ids: readonly string[] } | { readonly afterSeq: number; readonly throughSeq: number };

/**
 * Loads a page's worth of whole notes, in the order of their last update. It takes one query for
 * each table, however many notes there are.
 */
export async function loadNotes(db: Queries, selection: NoteSelection): Promise<StoredNote[]> {
  const notes = await loadHeads(db, selection);
  if (notes.size === 0) return [];
  const numbers = [...notes.keys()];
  const tags = await db
    .selectFrom('notes')
    .innerJoin('note_tags as tags', (join) =>
      join.onRef('tags.note', '=', 'notes.number').onRef('tags.version', '=', 'notes.version'),
    )
    .select(['tags.note', 'tags.key', 'tags.value'])
    .where('notes.number', 'in', numbers)
    .execute();
  const versions = await db
    .selectFrom('note_versions')
    .select(['note', 'change', 'origin', 'before'])
    .where('note', 'in', numbers)
    .orderBy('note')
    .orderBy('version')
    .execute();
  const comments = await db
    .selectFrom('note_comments')
    .selectAll()
    .where('note', 'in', numbers)
    .orderBy('note')
    .orderBy('place')
    .execute();
  const conflicts = await db
    .selectFrom('note_conflicts')
    .selectAll()
    .where('note', 'in', numbers)
    .orderBy('note')
    .orderBy('place')
    .execute();
  const stampOf = await loadStamps(db, [
    ...[...versions, ...comments, ...conflicts].map((row) => row.change),
    ...conflicts.flatMap((row) => row.settled_by ?? []),
  ]);

  for (const row of tags) notes.get(row.note)?.tags.push([row.key, row.value]);
  for (const row of versions) notes.get(row.note)?.history.push(toVersion(row, stampOf));
  for (const row of comments) notes.get(row.note)?.comments.push(toComment(row, stampOf));
  for (const row of conflicts) notes.get(row.note)?.conflicts.push(toConflict(row, stampOf));
  // No database collates by UTF-16 code unit.
  for (const note of notes.values()) note.tags.sort((a, b) => (a[0] < b[0] ? -1 : 1));
  return [...notes.values()];
}

async function loadHeads(db: Queries, selection: NoteSelection): Promise<Map<number, GrowingNote>> {
  const notes = new Map<number, GrowingNote>();
  if ('ids' in selection && selection.ids.length === 0) return notes;
  const rows = await db
    .selectFrom('notes')
    .innerJoin('note_versions as head', (join) =>
      join.onRef('head.note', '=', 'notes.number').onRef('head.version', '=', 'notes.version'),
    )
    .select([
      'id',
      'number',
      'seq',
      'source',
      'notes.version',
      'status',
      'description',
      'lat',
      'lon',
    ])
    .where((where) =>
      'ids' in selection
        ? where('id', 'in', selection.ids)
        : where.between('seq', selection.afterSeq + 1, selection.throughSeq),
    )
    .execute();
  for (const row of rows.sort((a, b) => a.seq - b.seq))
    notes.set(row.number, {
      id: row.id,
      number: row.number,
      seq: row.seq,
      source: row.source ?? undefined,
      version: row.version,
      status: row.status,
      description: row.description,
      lat: row.lat,
      lon: row.lon,
      tags: [],
      history: [],
      comments: [],
      conflicts: [],
    });
  return notes;
}

type StampOf = (change: number) => Stamp;

async function loadStamps(db: Queries, changes: readonly number[]): Promise<StampOf> {
  const stamps = new Map<number, Stamp>();
  for (const keys of chunks([...new Set(changes)], MAX_PARAMETERS)) {
    const rows = await db
      .selectFrom('changes')
      .innerJoin('users', 'users.key', 'changes.author')
      .select(['changes.key', 'id as change', 'name as author', 'client'])
      .select(['made_at as madeAt', 'received_at as receivedAt'])
      .where('changes.key', 'in', keys)
      .execute();
    for (const { key, ...stamp } of rows) stamps.set(key, stamp);
  }
  return (change) => {
    const stamp = stamps.get(change);
    if (!stamp) throw new Error(`The log has no change ${change}, which a note names`);
    return stamp;
  };
}

const fromJson = <T>(json: string | null): T | undefined =>
  json === null ? undefined : (JSON.parse(json) as T);

const toVersion = (row: TraceColumns & { before: string | null }, stampOf: StampOf): Version => ({
  stamp: stampOf(row.change),
  origin: fromJson(row.origin),
  before: fromJson(row.before),
});

const toComment = (row: Tables['note_comments'], stampOf: StampOf): Comment => ({
  stamp: stampOf(row.change),
  origin: fromJson(row.origin),
  version: row.version,
  text: row.text,
  tags: fromJson(row.tags),
  action: row.action ?? undefined,
  withdrawn: row.withdrawn ? true : undefined,
});

const toConflict = (row: Tables['note_conflicts'], stampOf: StampOf): Conflict => ({
  stamp: stampOf(row.change),
  origin: fromJson(row.origin),
  version: row.version,
  field: row.field,
  base: row.base,
  value: row.value,
  earlier: fromJson(row.earlier),
  settledBy: row.settled_by === null ? undefined : stampOf(row.settled_by),
});
