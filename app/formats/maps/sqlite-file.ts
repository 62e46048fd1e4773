import fs from 'node:fs';
import sqlite, { type Database, type JSValue } from 'node-sqlite3-wasm';
import { FormatError } from '../error';
import { damaged, incomplete } from './archive';

export type Row = Readonly<Record<string, unknown>>;

/** The header's two bytes that say whether the file is in WAL mode. */
const JOURNAL_MODE = [18, 20] as const;

const { accessSync, mkdirSync, readSync, rmdirSync } = fs;
const REAL = { accessSync, mkdirSync, readSync, rmdirSync };

/**
 * The library locks a database, even to read it, by making a folder beside it, and in WAL mode it
 * makes a log there too. That fails on a read-only drive, and a kill leaves the file locked. It
 * has no switch for SQLite's `immutable`, so for the length of each call, all of them synchronous,
 * it gets a file system on which locks cost nothing and the file is not in WAL mode.
 */
const IMMUTABLE = {
  mkdirSync: (): void => undefined,
  rmdirSync: (): void => undefined,
  accessSync(path: string, mode: number): void {
    if (/(\.lock|-wal)$/.test(path)) throw new Error('Absent');
    accessSync(path, mode);
  },
  readSync(file: number, into: Uint8Array, at: number, length: number, from: bigint): number {
    const read = readSync(file, into, at, length, from);
    if (Number(from) === 0 && into[JOURNAL_MODE[0]] === 2) into.fill(1, ...JOURNAL_MODE);
    return read;
  },
};

function immutably<T>(work: () => T): T {
  Object.assign(fs, IMMUTABLE);
  try {
    return work();
  } catch (error) {
    throw error instanceof sqlite.SQLite3Error ? damaged() : error;
  } finally {
    Object.assign(fs, REAL);
  }
}

function checkWhole(path: string, header: Buffer, size: number): void {
  if (header.length < 100) throw incomplete();
  const pageBytes = header.readUInt16BE(16) === 1 ? 65_536 : header.readUInt16BE(16);
  const knowsItsSize = header.readUInt32BE(24) === header.readUInt32BE(92);
  if (fs.statSync(`${path}-wal`, { throwIfNoEntry: false })?.size)
    throw new FormatError(
      'Part of the map is still in the “-wal” file beside it. Close the program that is writing it, or open and close it once with sqlite3.',
    );
  if (knowsItsSize && header.readUInt32BE(28) * pageBytes > size) throw incomplete();
}

/** An SQLite file that is only read, with nothing written to it or beside it. */
export class SqliteFile {
  private readonly database: Database;

  constructor(path: string, header: Buffer, size: number) {
    checkWhole(path, header, size);
    this.database = immutably(() => new sqlite.Database(path, { readOnly: true }));
  }

  all(sql: string, ...values: JSValue[]): Row[] {
    return immutably(() => this.database.all(sql, values));
  }

  close(): void {
    immutably(() => this.database.close());
  }
}
