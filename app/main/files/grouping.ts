import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { isPictureName, isTrackName } from '../../formats/photos/kinds';
import { plural } from '../../shared/notes/text';

/** What is previewed, imported and undone as one. */
export interface Group {
  readonly name: string;
  readonly paths: readonly string[];
  /** GPX files that the user chose afterwards to place its photos along. */
  tracks?: readonly string[];
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it will say what is wrong.
    return false;
  }
}

const alone = (path: string): Group => ({ name: basename(path), paths: [path] });

/** Pictures and folders that arrive together are one import, with any GPX files as their track. */
export function groupFiles(paths: readonly string[]): Group[] {
  const photos = paths.filter((path) => isPictureName(path) || isFolder(path));
  const [first] = photos;
  if (first === undefined) return paths.map(alone);
  const together = new Set([...photos, ...paths.filter(isTrackName)]);
  let name = basename(first);
  if (photos.length > 1)
    name = photos.every(isPictureName)
      ? plural(photos.length, 'photo')
      : `${name} and ${photos.length - 1} more`;
  return [
    { name, paths: [...together] },
    ...paths.filter((path) => !together.has(path)).map(alone),
  ];
}
