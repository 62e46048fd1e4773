import { sql } from 'kysely';
import { readServer, type Database } from '../../../app/server/database/database';
import { dialectOf, type Passage } from '../../../app/server/database/dialect';
import type { Queries } from '../../../app/server/database/tables';
import { ENTRIES_PER_NOTE, PERSON } from '../../../app/server/notes/search-index';
import type { Edit } from '../../../app/shared/changes/change';
import { toParts } from '../../../app/shared/changes/parts';
import { addUser } from '../../../app/server/users/users';
import { withSite, type Client } from './site';

/** The size of each change, and so of each transaction. */
export const CHANGE_EDITS = 10_000;

export const WRITER = { name: 'writer', role: 'editor' } as const;

export interface Rates {
  readonly pushed: number;
  readonly bare: number;
}

type Row = Record<string, unknown>;

/** The rows that one push wrote. */
interface Written {
  readonly tables: [name: string, rows: Row[]][];
  passages: Passage[];
}

/** The descriptions and comments of notes that have not been edited, as the index of words has them. */
export const PASSAGES = sql`
  select cast(note as bigint) * ${sql.lit(ENTRIES_PER_NOTE)} as entry, description as text, note
    from note_versions where version = 1
  union all
  select cast(note as bigint) * ${sql.lit(ENTRIES_PER_NOTE)} + place + 1, text, note from note_comments`;

/** Each push named the next notes, from the first on. Creations also wrote comments and words. */
async function readWritten(db: Queries, after: number, count: number): Promise<Written[]> {
  const isCreation = after === 0;
  const pushes = Array.from({ length: Math.ceil(count / CHANGE_EDITS) }, (): Written => ({
    tables: [],
    passages: [],
  }));
  const pushOfNote = sql`(note - 1) / ${sql.lit(CHANGE_EDITS)} as push`;
  const versions = sql`note_versions where change > ${after}`;
  const selections = {
    changes: sql`*, key - ${after} - 1 as push from changes where key > ${after}`,
    notes: sql`*, (number - 1) / ${sql.lit(CHANGE_EDITS)} as push from notes`,
    note_versions: sql`*, ${pushOfNote} from ${versions}`,
    note_tags: sql`*, ${pushOfNote} from note_tags where (note, version) in (select note, version from ${versions})`,
    note_comments: sql`*, ${pushOfNote} from note_comments where change > ${after}`,
    search_notes: sql`*, ${pushOfNote} from search_notes`,
    search_tags: sql`*, ${pushOfNote} from search_tags order by note`,
    search_people: sql`*, ${pushOfNote} from search_people
      where ${isCreation ? sql`true` : sql`person = ${PERSON.user + WRITER.name}`} order by note`,
  };
  for (const [table, selection] of Object.entries(selections)) {
    for (const { tables } of pushes) tables.push([table, []]);
    const { rows } = await sql<Row & { push: number }>`select ${selection}`.execute(db);
    for (const { push, ...row } of rows) pushes[push]?.tables.at(-1)?.[1].push(row);
  }
  if (!isCreation) return pushes;
  const passages = sql<Passage & { push: number }>`select entry, text, ${pushOfNote}
    from (${PASSAGES}) as passages order by entry`;
  for (const { push, ...passage } of (await passages.execute(db)).rows)
    pushes[push]?.passages.push(passage);
  return pushes;
}

async function ratePerSecond(count: number, work: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await work();
  return (count * 1000) / (performance.now() - start);
}

/** Pushes edits of the first `count` notes, then inserts the rows that they wrote into empty tables. */
export async function timeWrites(
  { database, client, postgresUrl }: { database: Database; client: Client; postgresUrl?: string },
  count: number,
  editOf: (index: number) => Edit,
): Promise<Rates> {
  const changes: string[][] = [];
  for (let first = 0; first < count; first += CHANGE_EDITS)
    changes.push(toParts(Array.from({ length: CHANGE_EDITS }, (_, at) => editOf(first + at))));
  const { last_change } = await database.read(readServer);
  const pushed = await ratePerSecond(count, async () => {
    for (const parts of changes) await client.pushInParts(parts);
  });

  const written = await database.read((db) => readWritten(db, last_change, count));
  const bare = await withSite(postgresUrl, 0, async (empty) => {
    await addUser(empty.database, WRITER);
    return ratePerSecond(count, async () => {
      for (const { tables, passages } of written)
        await empty.database.write(async (db) => {
          for (const [table, rows] of tables) await dialectOf(db).insert(db, table, rows, '');
          await dialectOf(db).words.add(db, passages);
        });
    });
  });
  return { pushed, bare };
}
