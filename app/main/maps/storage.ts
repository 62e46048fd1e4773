import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { unlessMissing } from '../../formats/photos/folder';
import { logFailure } from '../failure';
import { copyOnce, TILE_CACHE } from '../profile/local-folder';
import type { Profile } from '../profile/profile';
import { SettingsFile } from '../profile/settings-file';
import { storedJobsSchema, type Job } from './jobs';
import { fileSourceSchema, NO_SOURCES, storedSourcesSchema, type SourceList } from './sources';

const FILES = 'maps';
const JOBS = 'map-downloads';

/** `order` has the ids of the online sources too, which lie between the files. */
const ownListSchema = z.object({ files: z.array(fileSourceSchema), order: z.array(z.string()) });

export interface MapStorage {
  /** Holds the folder of Cairn's own map files. */
  readonly home: string;
  readonly folder: string;
  readonly sources: SourceList;
  readonly jobs: SettingsFile<Job[]>;
}

type Stored = z.infer<typeof storedSourcesSchema>;
type Home = Pick<Profile, 'folder' | 'settings'>;

/** Moves the maps to `local` first. If that fails, they serve from the profile until the next launch. */
export async function openMapStorage(profile: Home, local: string): Promise<MapStorage> {
  const inProfile = storageIn(profile);
  if (local === profile.folder) return inProfile;
  const ownList = new SettingsFile(join(local, 'map-files.json'), ownListSchema);
  const sources = splitList(inProfile.sources, ownList);
  try {
    await copyMaps(profile.folder, local);
    if (inProfile.sources.read()?.sources.some(({ kind }) => kind === 'file'))
      await sources.write(sources.read() ?? NO_SOURCES);
  } catch (error) {
    logFailure(error);
    return inProfile;
  }
  for (const name of [FILES, `${JOBS}.json`, TILE_CACHE])
    await rm(join(profile.folder, name), { recursive: true, force: true }).catch(logFailure);
  const jobs = new SettingsFile(join(local, `${JOBS}.json`), storedJobsSchema);
  return { home: local, folder: join(local, FILES), sources, jobs };
}

export const storageIn = (profile: Home): MapStorage => ({
  home: profile.folder,
  folder: join(profile.folder, FILES),
  sources: profile.settings('maps', storedSourcesSchema),
  jobs: profile.settings(JOBS, storedJobsSchema),
});

async function copyMaps(from: string, to: string): Promise<void> {
  await mkdir(to, { recursive: true, mode: 0o700 });
  const files = (await unlessMissing(readdir(join(from, FILES)))) ?? [];
  for (const name of [...files.map((file) => join(FILES, file)), `${JOBS}.json`])
    await copyOnce(join(from, name), join(to, name));
  await copyOnce(join(from, TILE_CACHE), join(to, TILE_CACHE)).catch(logFailure);
}

/** Online sources follow the person, and each computer lists the files that it has. */
function splitList(
  shared: SourceList,
  own: SettingsFile<z.infer<typeof ownListSchema>>,
): SourceList {
  return {
    read() {
      const stored = shared.read() ?? NO_SOURCES;
      const { files = [], order = [] } = own.read() ?? {};
      const byId = new Map([...stored.sources, ...files].map((source) => [source.id, source]));
      const ids = new Set([...order, ...byId.keys()]);
      return { ...stored, sources: [...ids].flatMap((id) => byId.get(id) ?? []) };
    },
    async write(stored) {
      await own.write(ownPartOf(stored));
      await shared.write(sharedPartOf(stored));
    },
    async keep(stored) {
      await Promise.all([own.keep(ownPartOf(stored)), shared.keep(sharedPartOf(stored))]);
    },
  };
}

const ownPartOf = ({ sources }: Stored): z.infer<typeof ownListSchema> => ({
  files: sources.filter((source) => source.kind === 'file'),
  order: sources.map(({ id }) => id),
});

const sharedPartOf = ({ sources, ...rest }: Stored): Stored => ({
  ...rest,
  sources: sources.filter(({ kind }) => kind !== 'file'),
});
