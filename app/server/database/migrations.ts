import { sql } from 'kysely';
import type { Environment } from '../environment';
import type { Queries } from './tables';

export interface Dialect {
  /** Ends the definition of a table whose rows are best stored in the order of their key. */
  readonly clustered: string;
  hasTable(db: Queries, name: string): Promise<boolean>;
}

type Migration = (db: Queries, dialect: Dialect, environment: Environment) => Promise<void>;

const createTables: Migration = async (db, { clustered }, environment) => {
  const statements = [
    `create table schema_version (version integer not null)`,
    `create table server (
      id text primary key,
      url text,
      last_seq bigint not null,
      last_change integer not null,
      last_note integer not null,
      last_version bigint not null)`,
    `create table users (
      key integer primary key,
      name text not null,
      folded_name text not null unique,
      role text not null,
      created_at bigint not null)`,
    `create table tokens (
      hash text primary key,
      owner integer not null references users (key),
      created_at bigint not null)`,
    `create table changes (
      key integer primary key,
      id text not null unique,
      author integer not null references users (key),
      client text not null,
      label text not null,
      made_at bigint not null,
      received_at bigint not null,
      mark text not null)`,
    `create table notes (
      number integer primary key,
      id text not null unique,
      source text,
      version integer not null,
      seq bigint not null unique,
      size bigint not null)`,
    `create table note_versions (
      note integer not null references notes (number),
      version integer not null check (version >= 1),
      sequence bigint not null unique,
      change integer not null references changes (key),
      status text not null check (status in ('open', 'closed', 'hidden')),
      lat integer not null,
      lon integer not null,
      tile bigint not null,
      origin text,
      "before" text,
      description text not null,
      primary key (note, version))`,
    `create index note_versions_by_tile on note_versions (tile)`,
    `create table note_tags (
      note integer not null,
      version integer not null,
      key text not null,
      value text not null,
      primary key (note, version, key),
      foreign key (note, version) references note_versions (note, version)) ${clustered}`,
    `create table note_comments (
      note integer not null,
      place integer not null,
      version integer not null,
      change integer not null references changes (key),
      action text,
      withdrawn smallint not null,
      origin text,
      tags text,
      text text not null,
      primary key (note, place),
      foreign key (note, version) references note_versions (note, version))`,
    `create table note_conflicts (
      note integer not null,
      place integer not null,
      version integer not null,
      change integer not null references changes (key),
      settled_by integer references changes (key),
      origin text,
      field text not null,
      base text,
      value text,
      earlier text,
      primary key (note, place),
      foreign key (note, version) references note_versions (note, version))`,
    `create table staged_parts (
      owner integer not null references users (key),
      change_id text not null,
      part integer not null,
      staged_at bigint not null,
      edits text not null,
      primary key (owner, change_id, part))`,
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
  await db.insertInto('schema_version').values({ version: 0 }).execute();
  const counters = { last_seq: 0, last_change: 0, last_note: 0, last_version: 0 };
  const server = { id: environment.randomHex(16), url: null, ...counters };
  await db.insertInto('server').values(server).execute();
};

/** A database's version is how many of these it has had. Append only. */
const MIGRATIONS: readonly Migration[] = [createTables];

/** Only reads, so that a newer database is refused untouched. */
export async function pendingMigrations(db: Queries, dialect: Dialect): Promise<Migration[]> {
  if (!(await dialect.hasTable(db, 'schema_version'))) return [...MIGRATIONS];
  const { version } = await db.selectFrom('schema_version').selectAll().executeTakeFirstOrThrow();
  if (version > MIGRATIONS.length)
    throw new Error(
      `it was written by a newer Cairn (schema ${version}; this release reads up to ` +
        `${MIGRATIONS.length}). It is unchanged. Upgrade Cairn to use it`,
    );
  return MIGRATIONS.slice(version);
}

/** Call it holding the writer lock. */
export async function migrate(
  db: Queries,
  dialect: Dialect,
  environment: Environment,
): Promise<void> {
  for (const migration of await pendingMigrations(db, dialect))
    await migration(db, dialect, environment);
  await db.updateTable('schema_version').set({ version: MIGRATIONS.length }).execute();
}
