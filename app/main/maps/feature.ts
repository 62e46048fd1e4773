import { join } from 'node:path';
import { dialog } from 'electron';
import type { Additions, MAP_REQUESTS } from '../../shared/maps/bridge';
import { describeFailure } from '../failure';
import type { Feature, Host } from '../feature';
import type { Fetch } from '../network/patience';
import { cachingFetch, webFetch } from '../network/web';
import { createCopyingFetch } from './copying-fetch';
import { Library } from './library';
import { listTeamMaps } from './team-maps';
import { serveTile } from './tile-route';
import { workerMap } from './worker-map';

const EXTENSIONS = ['pmtiles', 'mbtiles', 'mbt'];
/** Progress is told this often at most. */
const TELL_MS = 100;

const isMapFile = (path: string): boolean =>
  EXTENSIONS.some((extension) => path.toLowerCase().endsWith(`.${extension}`));

export function startMaps(host: Host): Feature<typeof MAP_REQUESTS> {
  const { folder, window, profile, membership, emit } = host;
  let library: Library | undefined;
  let copying: Fetch | undefined;
  let telling: NodeJS.Timeout | undefined;
  let untold: Additions[] = [];

  const tell = (): void => {
    telling = undefined;
    emit('maps.state', maps().state);
  };
  const maps = (): Library =>
    (library ??= new Library({
      profile,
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
    }));

  const announce = (...additions: Additions[]): void => {
    untold = [...untold, ...additions].filter((each) => !emit('maps.opened', each));
  };
  const open = async (paths: readonly string[]): Promise<void> => {
    try {
      announce(await maps().addFiles(paths));
    } catch (error) {
      announce({ added: [], refusals: [describeFailure(error)] });
    }
  };
  const choose = async (title: string, isMany: boolean): Promise<string[]> => {
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      title,
      properties: isMany ? ['openFile', 'multiSelections'] : ['openFile'],
      filters: [
        { name: 'PMTiles and MBTiles maps', extensions: EXTENSIONS },
        { name: 'All files', extensions: ['*'] },
      ],
    });
    return canceled ? [] : filePaths;
  };

  return {
    routes: { tiles: async (request) => serveTile(maps(), request) },
    pageReady: () => announce(),
    take(paths): Promise<string[]> {
      if (paths.some(isMapFile)) void open(paths.filter(isMapFile));
      return Promise.resolve(paths.filter((path) => !isMapFile(path)));
    },
    handlers: {
      'maps.list': async () => {
        await maps().files.refresh();
        return maps().state;
      },
      'maps.choose': async () => maps().addFiles(await choose('Add Map Files', true)),
      'maps.locate': async ({ id }) => {
        for (const path of await choose('Find the Map File', false))
          await maps().files.add(path, id);
      },
      'maps.addOnline': (request) => maps().addOnline(request),
      'maps.show': ({ id, isShown }) => maps().show(id, isShown),
      'maps.remove': ({ id }) => maps().remove(id),
      'maps.coverage': (bounds) => maps().files.coverage(bounds),
      'maps.examine': ({ id, view }) => maps().examine(id, view),
      'maps.estimate': (area) => maps().estimate(area),
      'maps.keep': (request) => maps().keep(request),
      'maps.listTeam': () => listTeamMaps(membership.fetch),
      'maps.fetchTeam': ({ name }) => maps().fetchTeam(name),
      'maps.pause': ({ id }) => maps().downloads.pause(id),
      'maps.resume': ({ id }) => maps().downloads.resume(id),
      'maps.cancel': ({ id }) => maps().downloads.cancel(id),
    },
  };
}
