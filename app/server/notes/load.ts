import { sql } from 'kysely';
import type { Comment, Conflict, Note, Stamp, Trace, Version } from '../../shared/notes/note';
import type { Tag } from '../../shared/notes/tags';
import { isAmong } from '../database/dialect';
import type { Queries, Tables, TraceColumns } from '../database/tables';

export interface StoredNote extends Note {
  readonly number: number;
}

interface GrowingNote extends StoredNote {
  readonly history: Version[];
  readonly comments: Comment[];
  readonly conflicts: Conflict[];
}

export type NoteSelection =
  | { readonly ids: readonly string[] }
  | { readonly numbers: readonly number[] }
  | { readonly afterSeq: number; readonly throughSeq: number };

/**
 * Loads a page's worth of whole notes, in the order of their last update. It takes five
 * queries, however many notes there are.
 */
export async function loadNotes(db: Queries, selection: NoteSelection): Promise<StoredNote[]> {
  const notes = await loadHeads(db, selection);
  if (notes.size === 0) return [];
  const numbers = [...notes.keys()];
  const versions = await db
    .selectFrom('note_versions')
    .select(['note', 'change', 'origin', 'before', 'redacted'])
    .where(isAmong(db, 'note', numbers))
    .orderBy('note')
    .orderBy('version')
    .execute();
  const comments = await db
    .selectFrom('note_comments')
    .selectAll()
    .where(isAmong(db, 'note', numbers))
    .orderBy('note')
    .orderBy('place')
    .execute();
  const conflicts = await db
    .selectFrom('note_conflicts')
    .selectAll()
    .where(isAmong(db, 'note', numbers))
    .orderBy('note')
    .orderBy('place')
    .execute();
  const stampOf = await loadStamps(db, [
    ...[...versions, ...comments, ...conflicts].map((row) => row.change),
    ...conflicts.flatMap((row) => row.settled_by ?? []),
  ]);

  for (const row of versions) notes.get(row.note)?.history.push(toVersion(row, stampOf));
  for (const row of comments) notes.get(row.note)?.comments.push(toComment(row, stampOf));
  for (const row of conflicts) notes.get(row.note)?.conflicts.push(toConflict(row, stampOf));
  return [...notes.values()];
}

// One string for each note is much cheaper to fetch than a row for each tag. No tag can hold U+001F.
const SEPARATOR = '\u001F';
const JOINED_TAGS = sql<string | null>`(
  select string_agg(key || ${sql.lit(SEPARATOR)} || value, ${sql.lit(SEPARATOR)})
  from note_tags where note_tags.note = notes.number and note_tags.version = notes.version)`;

function splitTags(joined: string | null): Tag[] {
  const texts = joined?.split(SEPARATOR) ?? [];
  const tags: Tag[] = [];
  for (let at = 0; at < texts.length; at += 2) tags.push([texts[at] ?? '', texts[at + 1] ?? '']);
  // No database collates by UTF-16 code unit.
  return tags.sort((a, b) => (a[0] < b[0] ? -1 : 1));
}

async function loadHeads(db: Queries, selection: NoteSelection): Promise<Map<number, GrowingNote>> {
  const notes = new Map<number, GrowingNote>();
  if ('ids' in selection && selection.ids.length === 0) return notes;
  if ('numbers' in selection && selection.numbers.length === 0) return notes;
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
      'redacted_at',
      'notes.version',
      'status',
      'description',
      'lat',
      'lon',
      'photos',
    ])
    .select(JOINED_TAGS.as('tags'))
    .where((where) => {
      if ('ids' in selection) return isAmong(db, 'id', selection.ids);
      if ('numbers' in selection) return isAmong(db, 'number', selection.numbers);
      return where.between('seq', selection.afterSeq + 1, selection.throughSeq);
    })
    .execute();
  for (const row of rows.sort((a, b) => a.seq - b.seq))
    notes.set(row.number, {
      id: row.id,
      number: row.number,
      seq: row.seq,
      source: row.source ?? undefined,
      redactedAt: row.redacted_at ?? undefined,
      version: row.version,
      status: row.status,
      description: row.description,
      lat: row.lat,
      lon: row.lon,
      tags: splitTags(row.tags),
      photos: fromJson(row.photos) as Note['photos'],
      history: [],
      comments: [],
      conflicts: [],
    });
  return notes;
}

type StampOf = (change: number) => Stamp;

async function loadStamps(db: Queries, changes: readonly number[]): Promise<StampOf> {
  const stamps = new Map<number, Stamp>();
  const rows = await db
    .selectFrom('changes')
    .innerJoin('users', 'users.key', 'changes.author')
    .select(['changes.key', 'id as change', 'name as author', 'client'])
    .select(['made_at as madeAt', 'received_at as receivedAt'])
    .where(isAmong(db, 'changes.key', [...new Set(changes)]))
    .execute();
  for (const { key, ...stamp } of rows) stamps.set(key, stamp);
  return (change) => {
    const stamp = stamps.get(change);
    if (!stamp) throw new Error(`The log has no change ${change}, which a note names`);
    return stamp;
  };
}

const fromJson = (json: string | null): unknown => (json === null ? undefined : JSON.parse(json));

type VersionRow = TraceColumns & Pick<Tables['note_versions'], 'before' | 'redacted'>;

const toVersion = (row: VersionRow, stampOf: StampOf): Version => ({
  stamp: stampOf(row.change),
  origin: fromJson(row.origin) as Trace['origin'],
  before: fromJson(row.before) as Version['before'],
  redacted: row.redacted ? true : undefined,
});

const toComment = (row: Tables['note_comments'], stampOf: StampOf): Comment => ({
  stamp: stampOf(row.change),
  origin: fromJson(row.origin) as Trace['origin'],
  version: row.version,
  text: row.text,
  tags: fromJson(row.tags) as Comment['tags'],
  action: row.action ?? undefined,
  withdrawn: row.withdrawn ? true : undefined,
  redacted: row.redacted ? true : undefined,
});

const toConflict = (row: Tables['note_conflicts'], stampOf: StampOf): Conflict => ({
  stamp: stampOf(row.change),
  origin: fromJson(row.origin) as Trace['origin'],
  version: row.version,
  field: row.field,
  base: row.base,
  value: row.value,
  earlier: fromJson(row.earlier) as Conflict['earlier'],
  settledBy: row.settled_by === null ? undefined : stampOf(row.settled_by),
});
