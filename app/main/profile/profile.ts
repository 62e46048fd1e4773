import { join } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../../formats/files/atomic';
import { renamePatientlySync } from '../../formats/files/rename';
import { PhotoFolder } from '../../formats/photos/folder';
import { Shelf } from '../backups/shelf';
import { logFailure, PlainError } from '../failure';
import { Journal } from '../journal/journal';
import { parseJson } from '../json';
import { StoreFolder } from '../recovery/store-folder';
import { storeStateSchema, type StoreState } from '../recovery/store-keeper';
import { storedTeamSchema, type StoredTeam } from '../team/membership';
import { placementSchema, type Placement } from '../window/placement';
import { asidePath } from './aside';
import { localFolderOf } from './local-folder';
import { readIfPresent, SettingsFile, versionedSchema } from './settings-file';

/**
 * An older Cairn would harm what these added. 2: photos, which it drops from unsent changes.
 * 3: the team that a change belongs to, and the copy of the pulled notes, which it lets go stale.
 */
const PROFILE_FORMAT = 3;
const markerOf = (folder: string): string => join(folder, 'profile.json');

export interface Profile {
  readonly folder: string;
  readonly photos: PhotoFolder;
  /** The settings in `NAME.json`. Ask once for each name. */
  settings<T>(name: string, schema: z.ZodType<T>): SettingsFile<T>;
  readonly journal: Journal;
  readonly team: SettingsFile<StoredTeam | null>;
  readonly placement: SettingsFile<Placement>;
  readonly workspace: SettingsFile<string>;
  readonly store: SettingsFile<StoreState>;
  readonly storeFolder: StoreFolder;
  readonly shelf: Shelf;
  /** Resolves when every write that was asked for has ended. */
  flush(): Promise<void>;
}

/** Only reads, so it can run before Chromium is let into the folder. Throws for a newer profile. */
export function checkProfile(folder: string): 'current' | 'older' | 'new' | 'damaged' {
  const text = readIfPresent(markerOf(folder));
  if (text === undefined) return 'new';
  const format = parseJson(text, versionedSchema)?.format;
  if (format === undefined) return 'damaged';
  if (format <= PROFILE_FORMAT) return format < PROFILE_FORMAT ? 'older' : 'current';
  throw new PlainError(
    `This profile was made by a newer Cairn (format ${format}; this one reads ${PROFILE_FORMAT}). ` +
      'Nothing was changed. Update Cairn, or choose another profile with --profile.',
  );
}

/** For the one process that holds the profile's lock. */
export function openProfile(folder: string): Profile {
  const marker = markerOf(folder);
  const state = checkProfile(folder);
  if (state === 'damaged') renamePatientlySync(marker, asidePath(marker));
  const marked =
    state === 'current' ||
    writeAtomically(marker, `${JSON.stringify({ format: PROFILE_FORMAT })}\n`).catch(logFailure);
  const files = {
    journal: new Journal(join(folder, 'changes.journal')),
    team: new SettingsFile(join(folder, 'team.json'), storedTeamSchema.nullable()),
    placement: new SettingsFile(join(folder, 'window.json'), placementSchema),
    workspace: new SettingsFile(join(folder, 'workspace.json'), z.string()),
    store: new SettingsFile(join(folder, 'store.json'), storeStateSchema),
  };
  const opened: { idle(): Promise<void> }[] = Object.values(files);
  const flush = async (): Promise<void> => {
    await Promise.all([marked, ...opened.map((file) => file.idle())]);
  };
  return {
    ...files,
    folder,
    photos: new PhotoFolder(join(folder, 'photos'), join(localFolderOf(folder), 'photos')),
    settings<T>(name: string, schema: z.ZodType<T>): SettingsFile<T> {
      const file = new SettingsFile(join(folder, `${name}.json`), schema);
      opened.push(file);
      return file;
    },
    storeFolder: new StoreFolder(folder),
    shelf: new Shelf(join(folder, 'backups')),
    flush,
  };
}
