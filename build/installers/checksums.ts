import { readdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { hashFile } from '../../app/formats/files/hash';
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
  for (const name of names) lines += `${await hashFile(path.join(folder, name))}  ${name}\n`;
  const file = path.join(folder, 'SHA256SUMS');
  await rm(`${file}.asc`, { force: true });
  await writeFile(file, lines);
  if (key) await run('gpg', '--batch', '--local-user', key, '--armor', '--detach-sign', file);
  return names;
}
