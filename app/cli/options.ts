import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Database, OpenOptions } from '../server/database/database';
import type { Storage } from '../server/database/open';
import { normaliseServerUrl } from '../shared/sync/invite';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 8640;

export function parseNonEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It cannot be empty.');
  return text;
}

export interface StorageOptions {
  readonly data?: string;
  readonly databaseUrl?: string;
}

// The URL has no parser here, because a parser's complaint would repeat it, password and all.
export const withStorageOptions = (command: Command): Command =>
  command
    .addOption(
      new Option(
        '--data <dir>',
        'the folder of the server’s SQLite database; made if missing',
      ).argParser(parseNonEmpty),
    )
    .addOption(
      new Option(
        '--database-url <url>',
        'use PostgreSQL instead: postgres://USER:PASSWORD@HOST/DATABASE',
      ).env('CAIRN_DATABASE_URL'),
    );

/** What `openStorage` takes. A URL wins over a folder. */
export function storageFrom({ data, databaseUrl }: StorageOptions): Storage {
  if (databaseUrl) return { databaseUrl };
  if (data) return { dataDir: data };
  throw new Error('Say where the data is kept: --data DIR, or --database-url URL for PostgreSQL.');
}

/** Opens the database for one command, which waits if a server is in the middle of a large change. */
export async function usingStorage<T>(
  options: StorageOptions,
  work: (database: Database) => Promise<T>,
  opening: OpenOptions = {},
): Promise<T> {
  // A forgotten variable must not turn a restore on the wrong database.
  if (options.data && options.databaseUrl)
    throw new Error(
      'Both --data and a database URL (--database-url or CAIRN_DATABASE_URL) are given. Drop one.',
    );
  const storage = storageFrom(options);
  const { openStorage } = await import('../server/database/open');
  const database = await openStorage({ ...storage, busyMilliseconds: 120_000, ...opening });
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}

export function parseUrl(text: string): string {
  const url = normaliseServerUrl(text);
  if (url) return url;
  throw new InvalidArgumentError(
    'Give an http or https address, such as https://notes.example.org.',
  );
}
