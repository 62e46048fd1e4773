import { randomBytes } from 'node:crypto';
import pg from 'pg';

export interface Schema {
  /** Connections through it see only this schema, and carry its name as their application's. */
  readonly url: string;
  readonly name: string;
  readonly drop: () => Promise<void>;
}

export async function runSql(url: string, text: string): Promise<unknown[]> {
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  try {
    return (await client.query<object>(text)).rows;
  } finally {
    await client.end();
  }
}

/** Much quicker to make than a database, and it leaves the rest of a shared one alone. */
export async function createSchema(databaseUrl: string): Promise<Schema> {
  const name = `cairn_test_${randomBytes(8).toString('hex')}`;
  await runSql(databaseUrl, `create schema ${name}`);
  const url = new URL(databaseUrl);
  url.searchParams.set('options', `-csearch_path=${name}`);
  url.searchParams.set('application_name', name);
  const drop = async (): Promise<void> => {
    await runSql(databaseUrl, `drop schema ${name} cascade`);
  };
  return { url: url.href, name, drop };
}
