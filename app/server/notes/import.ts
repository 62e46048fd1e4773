import { randomUUID } from 'node:crypto';
import type { PhotoSource } from '../../formats/photos/store';
import type { Edit } from '../../shared/changes/change';
import { MAX_PART_EDITS } from '../../shared/changes/parts';
import type { NoteRecord } from '../../shared/exchange/record';
import { ImportPlanner, toImportedEdit, type ImportedEdit } from '../../shared/exchange/reimport';
import { cleanText, MAX_TAG_LENGTH, truncate } from '../../shared/notes/text';
import { MARK_PREFIX, openingMark } from '../../shared/osm/marks';
import { ANONYMOUS } from '../database/anonymous';
import { chunks } from '../database/bulk';
import { attempt, type Database } from '../database/database';
import type { Queries } from '../database/tables';
import { systemEnvironment } from '../environment';
import { grantClaims, hasClaim } from '../photos/claims';
import { findPhoto, storePhoto } from '../photos/storage';
import type { User } from '../users/users';
import { commitChange } from './commit';
import { loadNotes } from './load';

export interface Import {
  readonly batches: AsyncIterable<readonly NoteRecord[]>;
  readonly label: string;
  readonly client: string;
  /** Who brings the notes in. Their threads keep their own names. */
  readonly user?: string;
  /** Has the files of a batch's photos once that batch has been read. */
  readonly photos?: PhotoSource;
}

export interface ImportCounts extends Pick<ImportPlanner, 'added' | 'updated' | 'unchanged'> {
  /** The files that the server lacked. */
  readonly photos: number;
}

async function authorNamed(db: Queries, name: string): Promise<User> {
  const user = await db
    .selectFrom('users')
    .select(['key', 'name', 'role'])
    .where('name', '=', name)
    .where('removed_at', 'is', null)
    .executeTakeFirst();
  if (user) return user;
  throw new Error(`There is no user “${name}”. “cairn user list” shows who there is.`);
}

/** Adds the hashes of the notes' photos to `named`. */
async function* inParts(
  batches: Import['batches'],
  named: Set<string>,
): AsyncGenerator<ImportedEdit[]> {
  let part: ImportedEdit[] = [];
  for await (const batch of batches)
    for (const record of batch) {
      for (const [hash] of record.photos ?? []) named.add(hash);
      if (part.push(toImportedEdit(record)) < MAX_PART_EDITS) continue;
      yield part;
      part = [];
    }
  yield part;
}

async function storeLacking(
  db: Queries,
  hashes: Iterable<string>,
  source: PhotoSource,
  author: User,
): Promise<number> {
  let stored = 0;
  for (const hash of hashes) {
    const isWanted =
      (await findPhoto(db, hash)) === 'lacking' || (await hasClaim(db, hash, author.key));
    const bytes = isWanted && (await source.read(hash));
    if (!bytes) continue;
    if (await storePhoto(db, bytes)) stored++;
    await grantClaims(db, hash, author.key);
  }
  return stored;
}

/** The ids of the notes that were published, by the id that their public copies come back with. */
async function originalsByTwin(db: Queries): Promise<Map<string, string>> {
  const marked = await db
    .selectFrom('note_comments')
    .select('note')
    .distinct()
    .where('withdrawn', '=', 1)
    .where('origin', 'like', `%"${MARK_PREFIX}%`)
    .execute();
  const originals = new Map<string, string>();
  for (const rows of chunks(marked, MAX_PART_EDITS))
    for (const note of await loadNotes(db, { numbers: rows.map((row) => row.note) })) {
      const twin = openingMark(note)?.twin;
      if (twin) originals.set(twin, note.id);
    }
  return originals;
}

/** One change, as an import on a desktop is. If it would add nothing, it is not logged. */
export function importNotes(database: Database, source: Import): Promise<ImportCounts> {
  return database.write(async (db) => {
    const author = source.user === undefined ? ANONYMOUS : await authorNamed(db, source.user);
    const planner = new ImportPlanner(author);
    const named = new Set<string>();
    const originals = await originalsByTwin(db);
    const idOf = ({ note }: Edit): string => originals.get(note) ?? note;
    async function* parts(): AsyncGenerator<Edit[]> {
      for await (const edits of inParts(source.batches, named)) {
        const known = await loadNotes(db, { ids: edits.map(idOf) });
        const heads = new Map(known.map((note) => [note.id, note]));
        yield edits.flatMap((edit) => planner.plan(edit, heads.get(idOf(edit))) ?? []);
      }
    }
    const label = truncate(cleanText(source.label), MAX_TAG_LENGTH);
    const change = { id: randomUUID(), label, client: source.client, madeAt: Date.now() };
    const refusal = await attempt(
      db,
      () => commitChange(db, author, { ...change, parts: parts() }, systemEnvironment),
      () => planner.added + planner.updated > 0,
    );
    if (refusal) throw new Error(refusal.reason);
    const photos = source.photos ? await storeLacking(db, named, source.photos, author) : 0;
    return { added: planner.added, updated: planner.updated, unchanged: planner.unchanged, photos };
  });
}
