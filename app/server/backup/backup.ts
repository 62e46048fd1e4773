import { stat } from 'node:fs/promises';
import { sql } from 'kysely';
import { writeAtomically } from '../../formats/files/atomic';
import { backupKindAt } from '../../formats/files/backup-kind';
import { ANONYMOUS } from '../database/anonymous';
import { readServer, type Database } from '../database/database';
import { SCHEMA_VERSION } from '../database/migrations';
import type { Queries } from '../database/tables';
import { readPhoto } from '../photos/storage';
import { packArchive, type Entry } from './archive';
import {
  BACKED_UP,
  MANIFEST,
  packRows,
  PHOTO_ENTRY,
  TABLES,
  type BackedUpTable,
  type Manifest,
  type Row,
} from './contents';

const ROWS_PER_ENTRY = 1000;

export async function describeData(db: Queries): Promise<Manifest> {
  const { users } = await db
    .selectFrom('users')
    .select(({ fn }) => fn.countAll<number>().as('users'))
    .where('key', '<>', ANONYMOUS.key)
    .executeTakeFirstOrThrow();
  const { photos } = await db
    .selectFrom('photos')
    .select(({ fn }) => fn.count<number>('size').as('photos'))
    .executeTakeFirstOrThrow();
  const notes = (await readServer(db)).last_note;
  return { schema: SCHEMA_VERSION, madeAt: Date.now(), notes, users, photos };
}

async function* pagesOf(db: Queries, table: BackedUpTable): AsyncGenerator<Row[]> {
  const columns: readonly string[] = BACKED_UP[table];
  const key = sql.join(columns.map((column) => sql.ref(column)));
  let after = sql`true`;
  for (;;) {
    const { rows } = await sql<Row>`select * from ${sql.table(table)}
      where ${after} order by ${key} limit ${ROWS_PER_ENTRY}`.execute(db);
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    after = sql`(${key}) > (${sql.join(columns.map((column) => last[column]))})`;
  }
}

/** The rows go in as lacking their files, which a restore then checks and stores one by one. */
async function* photoEntries(db: Queries, rows: readonly Row[]): AsyncGenerator<Entry> {
  const hashes = rows.map(({ hash }) => String(hash));
  yield await packRows(
    'photos',
    hashes.map((hash) => ({ hash })),
  );
  for (const hash of hashes) {
    const bytes = await readPhoto(db, hash);
    if (bytes) yield { name: PHOTO_ENTRY + hash, bytes };
  }
}

async function checkReplaceable(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (!existing?.isFile() || existing.size === 0) return;
  const kind = await backupKindAt(path);
  if (kind === 'server') return;
  const what = kind ? 'a desktop’s backup' : 'a file that is not a backup';
  throw new Error(`That would replace ${what}. Choose another name.`);
}

/** Writes one moment's data, while others go on writing. The file is whole or as it was. */
export async function backUp(database: Database, path: string): Promise<Manifest> {
  await checkReplaceable(path);
  return database.read(async (db) => {
    const manifest = await describeData(db);
    async function* entries(): AsyncGenerator<Entry> {
      yield { name: MANIFEST, bytes: Buffer.from(JSON.stringify(manifest)) };
      for (const table of TABLES)
        for await (const rows of pagesOf(db, table))
          if (table === 'photos') yield* photoEntries(db, rows);
          else yield await packRows(table, rows);
    }
    await writeAtomically(path, packArchive(entries()), { mode: 0o600 });
    return manifest;
  });
}
