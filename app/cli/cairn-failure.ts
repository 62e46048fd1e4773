import { createRequire } from 'node:module';
import path from 'node:path';
import { messageOf } from '../shared/notes/text';

/** Node names the binary when it is missing, damaged or made for another version. */
const SQLITE_BINARY = /better_sqlite3\.node/;

/** The words for a failed command. A faulty install gets its remedy in place of a list of paths. */
export function describeFailure(error: unknown): string {
  const message = messageOf(error);
  if (!SQLITE_BINARY.test(message)) return message;
  const manifest = createRequire(import.meta.url).resolve('better-sqlite3/package.json');
  return [
    'SQLite’s binary is missing, or was made for another version of Node. The install script of',
    `better-sqlite3 fetches or compiles it. In ${path.resolve(manifest, '../../..')}, run:`,
    '',
    '  npm pkg set allowScripts.better-sqlite3=true --json',
    '  npm rebuild better-sqlite3 --ignore-scripts=false',
  ].join('\n');
}
