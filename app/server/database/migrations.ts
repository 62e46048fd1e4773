import { sql } from 'kysely';
import type { Environment } from '../environment';
import { ANONYMOUS } from './anonymous';
import { dialectOf } from './dialect';
import type { Queries } from './tables';

type Migration = (db: Queries, environment: Environment) => Promise<void>;

const createTables: Migration = async (db, environment) => {
  const { clustered, bytewise, words } = dialectOf(db);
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
      created_at bigint not null,
      removed_at bigint)`,
    `create table tokens (
      hash text primary key,
      owner integer not null references users (key) check (owner <> ${ANONYMOUS.key}),
      created_at bigint not null,
      label text)`,
    `create table changes (
      key integer primary key,
      id text ${bytewise} not null unique,
      author integer not null references users (key),
      client text not null,
      label text not null,
      made_at bigint not null,
      received_at bigint not null,
      mark text not null)`,
    `create table notes (
      number integer primary key,
      id text ${bytewise} not null unique,
      source text,
      version integer not null,
      seq bigint not null unique,
      size bigint not null,
      redacted_at bigint)`,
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
      redacted smallint not null,
      description text not null,
      primary key (note, version))`,
    `create table note_tags (
      note integer not null,
      version integer not null,
      key text ${bytewise} not null,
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
      redacted smallint not null,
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
    `create table search_notes (
      note integer primary key,
      tile bigint not null,
      lat integer not null,
      lon integer not null,
      created_at bigint not null,
      updated_at bigint not null,
      closed_at bigint)`,
    `create index search_by_tile on search_notes (tile, note, closed_at, lat, lon, updated_at)`,
    `create index search_by_update on search_notes (updated_at, note, closed_at, lat, lon)`,
    `create index search_by_creation on search_notes (created_at, note)`,
    `create table search_tags (
      key text ${bytewise} not null,
      value text ${bytewise} not null,
      updated_at bigint not null,
      note integer not null,
      closed_at bigint,
      primary key (key, value, updated_at, note)) ${clustered}`,
    `create table search_people (
      person text ${bytewise} not null,
      note integer not null,
      primary key (person, note)) ${clustered}`,
    ...words.schema,
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
  await db.insertInto('schema_version').values({ version: 0 }).execute();
  const counters = { last_seq: 0, last_change: 0, last_note: 0, last_version: 0 };
  const server = { id: environment.randomHex(16), url: null, ...counters };
  await db.insertInto('server').values(server).execute();
  const anonymous = { ...ANONYMOUS, folded_name: ANONYMOUS.name, created_at: environment.now() };
  await db.insertInto('users').values(anonymous).execute();
};

const addTemplates: Migration = async (db) => {
  await sql`create table templates (
    id text primary key,
    version integer not null,
    author integer not null references users (key),
    updated_at bigint not null,
    content text)`.execute(db);
};

const addPhotos: Migration = async (db) => {
  const { binary, bytewise, clustered } = dialectOf(db);
  const statements = [
    `alter table note_versions add column photos text`,
    `create table photos (
      hash text ${bytewise} primary key,
      type text,
      size integer,
      owner integer references users (key)) ${clustered}`,
    `create index photos_lacking on photos (hash) where size is null`,
    `create table note_photos (
      hash text ${bytewise} not null references photos (hash),
      note integer not null references notes (number),
      standing text not null check (standing in ('shown', 'past', 'hidden')),
      primary key (hash, note)) ${clustered}`,
    `create table photo_uploads (
      hash text ${bytewise} not null references photos (hash),
      owner integer not null references users (key),
      size integer not null,
      received integer not null,
      touched_at bigint not null,
      primary key (hash, owner))`,
    `create table photo_pieces (
      hash text ${bytewise} not null references photos (hash),
      owner integer not null references users (key),
      start integer not null,
      bytes ${binary} not null,
      primary key (hash, owner, start))`,
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};

const addPhotoClaims: Migration = async (db) => {
  const statements = [
    `alter table note_photos add column claimant integer references users (key)`,
    `create index note_photos_claimed on note_photos (claimant, hash) where claimant is not null`,
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
};

/** A database's version is how many of these it has had. Append only. */
const MIGRATIONS: readonly Migration[] = [createTables, addTemplates, addPhotos, addPhotoClaims];

export const SCHEMA_VERSION = MIGRATIONS.length;

/** Only reads, so that a newer database is refused untouched. */
export async function pendingMigrations(db: Queries): Promise<Migration[]> {
  if (!(await dialectOf(db).hasTable(db, 'schema_version'))) return [...MIGRATIONS];
  const { version } = await db.selectFrom('schema_version').selectAll().executeTakeFirstOrThrow();
  if (version > MIGRATIONS.length)
    throw new Error(
      `it was written by a newer Cairn (schema ${version}; this release reads up to ` +
        `${MIGRATIONS.length}). It is unchanged. Upgrade Cairn to use it`,
    );
  return MIGRATIONS.slice(version);
}

/** Call it holding the writer lock. */
export async function migrate(db: Queries, environment: Environment): Promise<void> {
  for (const migration of await pendingMigrations(db)) await migration(db, environment);
  await db.updateTable('schema_version').set({ version: MIGRATIONS.length }).execute();
}
