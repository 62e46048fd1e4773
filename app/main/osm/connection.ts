import { session } from 'electron';
import { asCairn } from '../network/web';

/**
 * Chromium silently repeats a request that fails on a reused connection, which would publish twice.
 * So each of these opens its own, in a session that nothing else uses. Make one at a time.
 */
export const unrepeatedFetch = asCairn(async (url, init) => {
  const own = session.fromPartition('osm-writes', { cache: false });
  await own.closeAllConnections();
  return own.fetch(url, init);
});
