import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Additions, MAP_REQUESTS } from '../../shared/maps/bridge';
import { describeFailure } from '../failure';
import type { Feature, Host } from '../feature';
import type { Fetch } from '../network/patience';
import { cachingFetch, webFetch } from '../network/web';
import { freeDiskBytes } from '../profile/free-disk';
import { localFolderOf } from '../profile/local-folder';
import { createCopyingFetch } from './copying-fetch';
import { Library } from './library';
import { openMapStorage, type MapStorage } from './storage';
import { listTeamMaps } from './team-maps';
import { serveTile } from './tile-route';
import { workerMap } from './worker-map';

const EXTENSIONS = ['pmtiles', 'mbtiles', 'mbt'];
/** Progress is told this often at most. */
const TELL_MS = 100;

const isMapFile = (path: string): boolean =>
  EXTENSIONS.some((extension) => path.toLowerCase().endsWith(`.${extension}`));

export function startMaps(host: Host): Feature<typeof MAP_REQUESTS> {
  const { folder, dialogs, profile, membership, emit } = host;
  let library: Promise<Library> | undefined;
  let storage: Promise<MapStorage> | undefined;
  let copying: Fetch | undefined;
  let telling: NodeJS.Timeout | undefined;
  let untold: Additions[] = [];

  const tell = (): void => {
    telling = undefined;
    void library?.then(({ state }) => emit('maps.state', state));
  };
  const openStorage = (): Promise<MapStorage> =>
    (storage ??= openMapStorage(profile, localFolderOf(profile.folder)));
  const openLibrary = async (): Promise<Library> =>
    new Library({
      storage: await openStorage(),
      rule: host.policy.maps,
      fetches: {
        caching: cachingFetch,
        uncached: webFetch,
        copying: (url, init) => (copying ??= createCopyingFetch())(url, init),
        team: membership.fetch,
      },
      open: (path) => workerMap(join(folder, 'map.worker.cjs'), path),
      onChange: () => void (telling ??= setTimeout(tell, TELL_MS)),
      onEnd: (name, failure) => void emit('maps.downloaded', { name, failure }),
    });
  const maps = (): Promise<Library> =>
    (library ??= openLibrary().catch((error: unknown) => {
      library = undefined;
      throw error;
    }));

  const announce = (...additions: Additions[]): void => {
    untold = [...untold, ...additions].filter((each) => !emit('maps.opened', each));
  };
  const open = async (paths: readonly string[]): Promise<void> => {
    try {
      announce(await (await maps()).addFiles(paths));
    } catch (error) {
      announce({ added: [], refusals: [describeFailure(error)] });
    }
  };
  const filter = { name: 'PMTiles and MBTiles maps', extensions: EXTENSIONS };
  const choose = (title: string, many: boolean): Promise<string[]> =>
    dialogs.open({ purpose: 'maps', title, filter, many });

  return {
    routes: { tiles: async (request) => serveTile(await maps(), request) },
    pageReady: () => announce(),
    take(paths): Promise<string[]> {
      if (paths.some(isMapFile)) void open(paths.filter(isMapFile));
      return Promise.resolve(paths.filter((path) => !isMapFile(path)));
    },
    handlers: {
      'maps.list': async () => {
        await (await maps()).files.refresh();
        return (await maps()).state;
      },
      'maps.choose': async () => (await maps()).addFiles(await choose('Add Map Files', true)),
      'maps.locate': async ({ id }) => {
        for (const path of await choose('Find the Map File', false))
          await (await maps()).files.add(path, id);
      },
      'maps.addOnline': async (request) => (await maps()).addOnline(request),
      'maps.show': async ({ id, isShown }) => (await maps()).show(id, isShown),
      'maps.remove': async ({ id }) => (await maps()).remove(id),
      'maps.coverage': async (bounds) => (await maps()).files.coverage(bounds),
      'maps.examine': async ({ id, view }) => (await maps()).examine(id, view),
      'maps.estimate': async (area) => (await maps()).estimate(area),
      'maps.freeDisk': async () => {
        const { folder: files, home } = await openStorage();
        return freeDiskBytes(existsSync(files) ? files : home);
      },
      'maps.keep': async (request) => (await maps()).keep(request),
      'maps.listTeam': () => listTeamMaps(membership.fetch),
      'maps.fetchTeam': async ({ name }) => (await maps()).fetchTeam(name),
      'maps.pause': async ({ id }) => (await maps()).downloads.pause(id),
      'maps.resume': async ({ id }) => (await maps()).downloads.resume(id),
      'maps.cancel': async ({ id }) => (await maps()).downloads.cancel(id),
    },
  };
}
