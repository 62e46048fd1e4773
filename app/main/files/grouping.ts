import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { isGisFolder, mainPathOf } from '../../formats/gis/find';
import { extensionOf, GEOPACKAGE, isProjectName } from '../../formats/gis/kinds';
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

/** Each layer once, however many of its files arrive, and without what a GeoPackage finds beside it. */
function withoutParts(given: readonly string[]): string[] {
  const paths = [...new Set(given.map(mainPathOf))];
  const packages = paths.filter((path) => extensionOf(path) === GEOPACKAGE.extension);
  const isOfProject = (path: string): boolean =>
    (isProjectName(path) || basename(path) === 'DCIM') &&
    packages.some((one) => dirname(one) === dirname(path));
  return paths.filter((path) => !isOfProject(path));
}

/** Pictures and folders that arrive together are one import, with any GPX files as their track. */
export function groupFiles(given: readonly string[]): Group[] {
  const paths = withoutParts(given);
  const photos = paths.filter(
    (path) => isPictureName(path) || (isFolder(path) && !isGisFolder(path)),
  );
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
