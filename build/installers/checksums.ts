import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { NOTICES_FILE } from './notices';
import { run } from './tools';

const INSTALLER = /^cairn.*\.(deb|rpm|tar\.gz|AppImage|exe|msi|dmg)$/i;

/**
 * Writes SHA256SUMS for all installers in `folder`, also those of earlier runs, and signs it if a
 * GnuPG key is named. Returns the names that it lists.
 */
export async function writeChecksums(folder: string, key: string | undefined): Promise<string[]> {
  const names = (await readdir(folder))
    .filter((name) => INSTALLER.test(name) || name === NOTICES_FILE)
    .sort();
  let lines = '';
  for (const name of names) {
    const hash = createHash('sha256');
    await pipeline(createReadStream(path.join(folder, name)), hash);
    lines += `${hash.digest('hex')}  ${name}\n`;
  }
  const file = path.join(folder, 'SHA256SUMS');
  await rm(`${file}.asc`, { force: true });
  await writeFile(file, lines);
  if (key) await run('gpg', '--batch', '--local-user', key, '--armor', '--detach-sign', file);
  return names;
}
