import { createReadStream, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join, sep } from 'node:path';
import { FormatError } from '../error';
import type { Zip, ZipEntry } from '../files/zip';
import { isClutter } from '../photos/kinds';

const MAX_FILES = 100_000;

/** A file on disk or in an archive. */
export interface GisFile extends ZipEntry {
  /** Set if GDAL can read it where it is. */
  readonly path?: string;
}

export function fileAt(path: string, name: string): GisFile {
  const bytes = (): AsyncIterable<Buffer> => createReadStream(path);
  return { name, path, size: statSync(path).size, bytes, previewBytes: bytes };
}

/** Nothing if the folder cannot be read. */
export function listFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !isClutter(name))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The paths of the files in a folder and its subfolders, with forward slashes. */
export function namesBelow(root: string): string[] {
  const names: string[] = [];
  function walk(prefix: string): void {
    for (const entry of listFolder(join(root, prefix))) {
      if (entry.isDirectory()) walk(`${prefix}${entry.name}/`);
      else if (entry.isFile() && names.push(prefix + entry.name) > MAX_FILES)
        throw new FormatError('The folder holds over 100,000 files. Choose a smaller one.');
    }
  }
  walk('');
  return names;
}

/** A folder as if it were an archive, to take pictures from. No name or link leads out of it. */
export function asArchive(folder: string): Zip {
  const found = new Map<string, GisFile | undefined>();
  function find(name: string): GisFile | undefined {
    if (!isFile(join(folder, name))) return undefined;
    const [root, path] = [realpathSync(folder), realpathSync(join(folder, name))];
    return path.startsWith(join(root, sep)) ? fileAt(path, name) : undefined;
  }
  return {
    entries: [],
    entry(name): GisFile | undefined {
      if (!found.has(name)) found.set(name, find(name));
      return found.get(name);
    },
    close: () => undefined,
  };
}
