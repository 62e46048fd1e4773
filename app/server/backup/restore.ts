import { hashOf } from '../../formats/photos/identify';
import { plural } from '../../shared/notes/text';
import type { Database } from '../database/database';
import { dialectOf } from '../database/dialect';
import { SCHEMA_VERSION } from '../database/migrations';
import type { Queries } from '../database/tables';
import { rebuildSearchIndex } from '../notes/search-index';
import { storePhoto } from '../photos/storage';
import { damaged, newer, readArchive, type Entry } from './archive';
import { describeData } from './backup';
import {
  entryNameOf,
  MANIFEST,
  manifestSchema,
  PHOTO_ENTRY,
  TABLES,
  unpackRows,
  type Manifest,
} from './contents';

/** Reads the whole file, and fails unless it is intact and this release can restore it. */
export async function checkBackup(path: string): Promise<Manifest> {
  let json = 'null';
  for await (const { name, bytes } of readArchive(path))
    if (name === MANIFEST) json = Buffer.from(bytes).toString();
  const manifest = manifestSchema.safeParse(JSON.parse(json)).data;
  if (!manifest) throw damaged('it does not say what it holds');
  if (manifest.schema > SCHEMA_VERSION) throw newer('schema', manifest.schema, SCHEMA_VERSION);
  return manifest;
}

/** One that had rotted before the backup stays lacking, so that a desktop sends it again. */
async function restorePhoto(db: Queries, { name, bytes }: Entry): Promise<void> {
  if (name === PHOTO_ENTRY + hashOf(bytes)) await storePhoto(db, bytes);
}

/** Replaces all the data with that of a checked backup, in one transaction. */
export function restore(database: Database, path: string, { force = false } = {}): Promise<void> {
  return database.write(async (db) => {
    const { notes, users } = await describeData(db);
    if (notes + users > 0 && !force)
      throw new Error(
        `The database already holds ${plural(notes, 'note')} and ${plural(users, 'user')}. ` +
          'Back it up if you may need them, then add --force to replace them.',
      );
    const dialect = dialectOf(db);
    await dialect.empty(db, [
      'staged_parts',
      'photo_pieces',
      'photo_uploads',
      ...TABLES.toReversed(),
    ]);
    for await (const entry of readArchive(path)) {
      const table = TABLES.find((known) => entryNameOf(known) === entry.name);
      if (table) await dialect.insert(db, table, await unpackRows(entry), '');
      else if (entry.name.startsWith(PHOTO_ENTRY)) await restorePhoto(db, entry);
      else if (entry.name !== MANIFEST)
        throw new Error(`The backup holds “${entry.name}”, which needs a newer Cairn.`);
    }
    await rebuildSearchIndex(db);
  });
}
