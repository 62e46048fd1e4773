import { sql, type RawBuilder } from 'kysely';
import { readServer, type Database } from '../../../app/server/database/database';
import type { Queries } from '../../../app/server/database/tables';
import { findNotes } from '../../../app/server/notes/find';
import { ENTRIES_PER_NOTE } from '../../../app/server/notes/search-index';
import { Random } from '../../simulation/random';
import { percentile } from './site';
import { SEARCHES, usualQuery } from './workload';
import { PASSAGES } from './writes';

const [WARM_UP, SAMPLES] = [100, 400];

/** The 95th percentile of each kind of search in milliseconds, with the loading of its notes. */
export async function timeSearches(database: Database): Promise<Map<string, number>> {
  const figures = new Map<string, number>();
  for (const [name, draw] of Object.entries(SEARCHES)) {
    const random = new Random(7);
    const samples: number[] = [];
    let found = 0;
    while (samples.length < WARM_UP + SAMPLES) {
      const query = { ...usualQuery(), ...draw(random) };
      const start = performance.now();
      found += (await database.read((db) => findNotes(db, query))).length;
      samples.push(performance.now() - start);
    }
    if (found === 0) throw new Error(`The searches by ${name} found nothing.`);
    figures.set(name, percentile(samples.slice(WARM_UP), 0.95));
  }
  return figures;
}

async function copyNotes(db: Queries, times: number, isPostgres: boolean): Promise<void> {
  const server = await readServer(db);
  const shifted = (column: string, step: number): RawBuilder<unknown> =>
    sql`${sql.ref(column)} + copy * ${sql.lit(step)}`;
  const note = shifted('note', server.last_note);
  const copies = sql.raw(
    `(${Array.from({ length: times }, (_, at) => `select ${at + 1} as copy`).join(' union all ')}) as copies`,
  );
  const columns = {
    notes: sql`${shifted('number', server.last_note)}, copy || '.' || id, source, version,
      ${shifted('seq', server.last_seq)}, size, redacted_at`,
    note_versions: sql`${note}, version, ${shifted('sequence', server.last_version)}, change, status,
      lat, lon, tile, origin, "before", redacted, description, photos`,
    note_tags: sql`${note}, version, key, value`,
    note_comments: sql`${note}, place, version, change, action, withdrawn, redacted, origin, tags, text`,
    search_notes: sql`${note}, tile, lat, lon, created_at, updated_at, closed_at`,
    search_tags: sql`key, value, updated_at, ${note}, closed_at`,
    search_people: sql`person, ${note}`,
  };
  const entry = shifted('entry', server.last_note * ENTRIES_PER_NOTE);
  await (
    isPostgres
      ? sql`insert into search_words select ${entry}, words from ${copies} cross join search_words`
      : sql`insert into search_words (rowid, text) select ${entry}, text from ${copies} cross join (${PASSAGES}) order by 1`
  ).execute(db);
  for (const [name, list] of Object.entries(columns)) {
    const table = sql.table(name);
    await sql`insert into ${table} select ${list} from ${copies} cross join ${table}`.execute(db);
  }
  const all = times + 1;
  const { last_note, last_seq, last_version } = server;
  await db
    .updateTable('server')
    .set({ last_note: last_note * all, last_seq: last_seq * all, last_version: last_version * all })
    .execute();
}

/** Adds nine copies of every note by SQL, in the same places and with the same times. */
export function growTenfold(database: Database, isPostgres: boolean): Promise<void> {
  return database.write(async (db) => {
    // The copies' references are sound, and checking them would double the wait.
    if (isPostgres)
      await sql`select set_config('session_replication_role', 'replica', true)
        where current_setting('is_superuser') = 'on'`.execute(db);
    await copyNotes(db, 9, isPostgres);
  });
}
