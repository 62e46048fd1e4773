import type { Database, OpenOptions } from './database';

/** Where the data is kept: in PostgreSQL if there is a URL, else in SQLite in the folder. */
export interface Storage {
  readonly dataDir?: string;
  readonly databaseUrl?: string;
}

/** Creates the tables if need be, and brings them up to date. Loads only the driver that it needs. */
export async function openStorage(options: Storage & OpenOptions): Promise<Database> {
  const { dataDir, databaseUrl } = options;
  if (databaseUrl) return (await import('./postgres')).openPostgres(databaseUrl, options);
  if (dataDir) return (await import('./sqlite')).openDatabase(dataDir, options);
  throw new Error('Neither a data folder nor a database URL was given.');
}
