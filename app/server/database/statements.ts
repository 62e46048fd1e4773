import type Sqlite from 'better-sqlite3';
import type { SqliteDatabase, SqliteStatement } from 'kysely';

const MAX_STATEMENTS = 100;

/** Kysely prepares each query anew. This keeps the statements that were used last. */
export function withStatementCache(native: Sqlite.Database): SqliteDatabase {
  const statements = new Map<string, SqliteStatement>();
  return {
    close: () => native.close(),
    prepare(text) {
      const statement = statements.get(text) ?? native.prepare(text);
      statements.delete(text);
      statements.set(text, statement);
      for (const oldest of statements.keys()) {
        if (statements.size <= MAX_STATEMENTS) break;
        statements.delete(oldest);
      }
      return statement;
    },
  };
}
