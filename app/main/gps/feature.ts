import { basename, join } from 'node:path';
import { z } from 'zod';
import { isLog, LOG_EXTENSIONS } from '../../formats/nmea/log';
import { trackLayerSchema, type GPS_REQUESTS, type GpsResults } from '../../shared/gps/bridge';
import { describeFailure } from '../failure';
import type { Feature, Host } from '../feature';
import { listPorts } from './serial';
import { gpsSettingsSchema, Station } from './station';
import { TrackShelf } from './track-shelf';

/** Receivers send up to 20 fixes a second, each in many pieces. The page gets them this far apart. */
const STATUS_INTERVAL = 200;

export function startGps({ window, dialogs, profile, emit }: Host): Feature<typeof GPS_REQUESTS> {
  const settings = profile.settings('gps', gpsSettingsSchema);
  const tracks = new TrackShelf(
    join(profile.folder, 'tracks'),
    profile.settings('tracks', z.array(trackLayerSchema)),
  );
  let started: Station | undefined;
  let timer: NodeJS.Timeout | undefined;
  let unsaidRefusal: string | undefined;

  const sendStatus = (): void => {
    timer = undefined;
    if (started) emit('gps', started.status);
  };
  const station = (): Station =>
    (started ??= new Station(settings, () => (timer ??= setTimeout(sendStatus, STATUS_INTERVAL))));
  window.once('closed', () => void started?.close());

  const refuse = (words: string): void => {
    unsaidRefusal = emit('gpsRefusal', words) ? undefined : words;
  };

  async function addTracks(): Promise<GpsResults['tracks.add']> {
    const result: GpsResults['tracks.add'] = { added: [], failures: [] };
    const filter = { name: 'GPX', extensions: ['gpx'] };
    const paths = await dialogs.open({
      purpose: 'tracks',
      title: 'Add Tracks',
      filter,
      many: true,
    });
    for (const path of paths)
      await tracks.add(path).then(
        (layer) => result.added.push(layer),
        (error: unknown) => result.failures.push(`${basename(path)}: ${describeFailure(error)}`),
      );
    return result;
  }

  return {
    handlers: {
      'gps.status': () => station().status,
      'gps.ports': listPorts,
      'gps.connect': (receiver) => station().connect(receiver),
      'gps.stop': () => station().stop(),
      'gps.setSpeed': (speed) => station().setSpeed(speed),
      'gps.replay': async () => {
        const filter = { name: 'NMEA logs', extensions: LOG_EXTENSIONS };
        const [path] = await dialogs.open({
          purpose: 'gpsLogs',
          title: 'Replay a GPS Log',
          filter,
          many: false,
        });
        if (path) await station().replay(path);
      },
      'tracks.list': () => tracks.list(),
      'tracks.add': addTracks,
      'tracks.show': ({ id, isShown }) => tracks.show(id, isShown),
      'tracks.remove': ({ id }) => tracks.remove(id),
    },
    routes: { tracks: ({ url }) => tracks.serve(basename(new URL(url).pathname)) },
    async take(paths): Promise<readonly string[]> {
      const logs = new Set<string>();
      for (const path of paths) if (await isLog(path)) logs.add(path);
      const [first] = logs;
      if (!first) return paths;
      try {
        await station().replay(first);
        if (logs.size > 1) refuse(`One log is replayed at a time. This is ${basename(first)}.`);
      } catch (error) {
        refuse(`${basename(first)}: ${describeFailure(error)}`);
      }
      return paths.filter((path) => !logs.has(path));
    },
    pageReady(): void {
      if (started) emit('gps', started.status);
      if (unsaidRefusal) refuse(unsaidRefusal);
    },
  };
}
