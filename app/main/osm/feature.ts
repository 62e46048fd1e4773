import { basename } from 'node:path';
import { shell } from 'electron';
import { writeAtomically } from '../../formats/files/atomic';
import type { OSM_REQUESTS, OsmState, Parcel } from '../../shared/osm/bridge';
import { realmOf } from '../../shared/osm/site';
import type { Feature, Host } from '../feature';
import { webFetch } from '../network/web';
import { keychain } from '../team/keychain';
import { bringForward } from '../window/window';
import { Attempts, attemptsSchema } from './attempts';
import type { OsmClient } from './client';
import { unrepeatedFetch } from './connection';
import { Settings, storedSchema } from './settings';

export function startOsm(host: Host): Feature<typeof OSM_REQUESTS> {
  const { profile, window, dialogs } = host;
  const settingsFile = profile.settings('openstreetmap', storedSchema);
  const attemptsFile = profile.settings('openstreetmap-attempts', attemptsSchema);
  let kept: { settings: Settings; attempts: Attempts } | undefined;
  const stored = (): NonNullable<typeof kept> =>
    (kept ??= {
      settings: new Settings(settingsFile, () => host.policy.openstreetmap),
      attempts: new Attempts(attemptsFile),
    });

  let loading: Promise<OsmClient> | undefined;
  const client = (): Promise<OsmClient> =>
    (loading ??= import('./client').then(
      (loaded) =>
        new loaded.OsmClient({
          ...stored(),
          vault: keychain,
          read: webFetch,
          write: unrepeatedFetch,
          openBrowser: (url) => shell.openExternal(url),
          emit: host.emit,
        }),
    ));

  const state = (): OsmState => {
    const { settings, attempts } = stored();
    const { server, isLocked, login, areas } = settings;
    return {
      ...server,
      isLocked,
      account: login ? { name: login.name, isSealed: 'sealed' in login.token } : null,
      areas,
      attempts: attempts.all
        .filter(({ parcel, sent }) => sent ?? parcel.realm === realmOf(server.url))
        .map(({ id, parcel: { note, event, team }, sent }) => ({ id, note, event, team, sent })),
    };
  };

  const exportUploads = async (parcels: readonly Parcel[]): Promise<string | null> => {
    const filePath = await dialogs.save({
      purpose: 'export',
      title: 'Export for JOSM',
      name: 'upload.osn',
      filter: { name: 'OSM notes', extensions: ['osn'] },
    });
    if (!filePath) return null;
    const { uploadFile } = await import('../../formats/osn/upload');
    await writeAtomically(filePath, uploadFile(parcels, Math.floor(Date.now() / 1000) * 1000));
    return basename(filePath);
  };

  return {
    handlers: {
      'osm.state': state,
      'osm.configure': async (server) => (await client()).configure(server),
      'osm.signIn': async () => {
        await (await client()).signIn();
        if (!window.isDestroyed()) bringForward(window);
      },
      'osm.signOut': async (reach) => (await client()).signOut(reach),
      'osm.download': async ({ search, since }) => (await client()).download(search, since),
      'osm.fetchNote': async ({ number }) => (await client()).fetchNote(number),
      'osm.saveArea': (area) => stored().settings.saveArea(area),
      'osm.removeArea': ({ id }) => stored().settings.removeArea(id),
      'osm.send': async (parcel) => (await client()).send(parcel),
      'osm.lookForAttempts': async () => (await client()).lookForAttempts(),
      'osm.forgetAttempt': ({ id }) => stored().attempts.remove(id),
      'osm.export': exportUploads,
      'osm.cancel': async (activity) => (await client()).cancel(activity),
    },
    async forgetPage(): Promise<void> {
      (await loading)?.cancel('signIn', 'download', 'send');
    },
  };
}
