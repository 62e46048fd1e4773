import { createHash } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';

const TEST_FILE = /\.test\.tsx?$|(^|[\\/])testing[\\/]/;

/** Changes when any file at or under `paths`, tests apart, is added, removed or written. */
export function fingerprint(paths: readonly string[]): string {
  const hash = createHash('sha256');
  for (const start of paths) {
    const names = statSync(start, { throwIfNoEntry: false })?.isDirectory()
      ? readdirSync(start, { recursive: true, encoding: 'utf8' })
      : [''];
    for (const name of names.filter((each) => !TEST_FILE.test(each)).sort()) {
      const file = path.join(start, name);
      const stats = statSync(file, { throwIfNoEntry: false });
      if (stats?.isFile()) hash.update(`${file}\0${stats.size}\0${stats.mtimeMs}\0`);
    }
  }
  return hash.digest('hex');
}
