import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import sqlite, { type Database, type JSValue, type Statement } from 'node-sqlite3-wasm';
import { toDegrees } from '../../../shared/notes/position';
import type { Tags } from '../../../shared/notes/tags';
import { formatCount, plural } from '../../../shared/notes/text';
import { withSpool, type Spool } from '../../files/scratch';
import type { OutgoingNote, WriteOptions } from '../../format';
import { EXPORT_VERSION } from '../../records/draft';
import { Survey } from '../survey';
import {
  columnsFor,
  COMMENTS_TABLE,
  LEADING_COLUMNS,
  MAX_TAG_COLUMNS,
  MORE_TAGS,
  NOTES_TABLE,
  TRAILING_COLUMNS,
  type CommentColumn,
  type NoteColumn,
} from './columns';
import { pointBlob, quoteName, schemaFor, type Column } from './schema';

type Cell = readonly [column: string, value: JSValue | undefined];

/** Through SQLite and not GDAL, which would hold the file in memory and cannot relate its tables. */
export function writeGeoPackage(
  batches: AsyncIterable<readonly OutgoingNote[]>,
  { signal, onLimit }: WriteOptions,
): AsyncIterable<Uint8Array> {
  const survey = new Survey();
  async function* write(spool: Spool<OutgoingNote>): AsyncGenerator<Uint8Array> {
    const keys = survey.keys();
    const rare = keys.splice(MAX_TAG_COLUMNS);
    const columns = columnsFor(keys);
    const noteColumns: Column[] = [
      ...Object.entries(LEADING_COLUMNS),
      ...keys.sort().map((key): Column => [columns.get(key) ?? key, 'TEXT']),
      ...(rare.length > 0 ? [[MORE_TAGS, 'TEXT'] as const] : []),
      ...Object.entries(TRAILING_COLUMNS),
    ];
    const path = join(spool.folder, 'notes.gpkg');
    const file = new Inserter(new sqlite.Database(path));
    try {
      file.begin(schemaFor(noteColumns, survey.extent));
      let fid = 0;
      for await (const notes of spool.batches())
        for (const note of notes) {
          file.insert(NOTES_TABLE, [['fid', ++fid], ...noteCells(note, columns)]);
          for (const event of note.events)
            file.insert(COMMENTS_TABLE, commentCells(event, note.id, fid));
        }
      file.commit();
    } finally {
      file.close();
    }
    if (rare.length > 0)
      onLimit?.({
        summary: `A GeoPackage has room for ${formatCount(MAX_TAG_COLUMNS)} keys as columns. The tags of ${plural(rare.length, 'rarer key')} are in the column ${MORE_TAGS}, as JSON.`,
        details: [],
      });
    yield* createReadStream(path) as AsyncIterable<Buffer>;
  }
  const surveyed = (note: OutgoingNote): OutgoingNote => (survey.add(note), note);
  return withSpool(batches, surveyed, write, signal);
}

const dateTime = (time: number | undefined): string | undefined =>
  time === undefined ? undefined : new Date(time).toISOString();

const asJson = (tags: Tags = []): string | undefined =>
  tags.length > 0 ? JSON.stringify(Object.fromEntries(tags)) : undefined;

function noteCells(note: OutgoingNote, columns: ReadonlyMap<string, string>): Cell[] {
  const own: Record<NoteColumn, JSValue | undefined> = {
    description: note.description,
    status: note.status,
    created_at: dateTime(note.opened.at),
    author: note.opened.name,
    author_uid: note.opened.uid,
    closed_at: dateTime(note.closedAt),
    cairn_source: note.source,
    cairn_id: note.id,
    cairn_version: note.revision ?? note.row?.revision,
    cairn_format: EXPORT_VERSION,
  };
  const cells: Cell[] = Object.entries(own);
  cells.push(['geom', pointBlob(toDegrees(note.lon), toDegrees(note.lat))]);
  for (const [key, value] of note.tags) {
    const column = columns.get(key);
    if (column !== undefined) cells.push([column, value]);
  }
  const more = asJson(note.tags.filter(([key]) => !columns.has(key)));
  return more ? [...cells, [MORE_TAGS, more]] : cells;
}

const commentCells = (event: OutgoingNote['events'][number], id: string, fid: number): Cell[] =>
  Object.entries({
    note_fid: fid,
    text: event.text,
    action: event.action,
    created_at: dateTime(event.at),
    author: event.name,
    author_uid: event.uid,
    tags: asJson(event.tags),
    cairn_id: id,
    cairn_key: event.key,
  } satisfies Record<CommentColumn, JSValue | undefined>);

const MAX_STATEMENTS = 200;

/** Names only the columns that a row fills, since binding a thousand nulls for each note is slow. */
class Inserter {
  private readonly statements = new Map<string, Statement>();

  constructor(private readonly database: Database) {}

  /** The file is only a draft, which is copied and flushed when it is whole. */
  begin(schema: string): void {
    this.database.exec(`PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN; ${schema}`);
  }

  insert(table: string, cells: readonly Cell[]): void {
    const columns = cells.map(([column]) => quoteName(column));
    const sql = `INSERT INTO ${table} (${columns.join()}) VALUES (${cells.map(() => '?').join()})`;
    let statement = this.statements.get(sql);
    if (!statement) {
      if (this.statements.size >= MAX_STATEMENTS) this.forgetStatements();
      this.statements.set(sql, (statement = this.database.prepare(sql)));
    }
    statement.run(cells.map(([, value]) => value ?? null));
  }

  commit(): void {
    this.database.exec('COMMIT');
  }

  close(): void {
    try {
      this.forgetStatements();
    } finally {
      this.database.close();
    }
  }

  private forgetStatements(): void {
    for (const statement of this.statements.values()) statement.finalize();
    this.statements.clear();
  }
}
