import { session } from 'electron';
import { patiently, type Fetch } from '../network/patience';
import { USER_AGENT } from '../network/web';
import { timeoutFrom } from '../team/exchange';

/**
 * Chromium silently repeats a request that fails on a reused connection, which would publish twice.
 * So each of these opens its own, in a session that nothing else uses. Make one at a time.
 */
export const unrepeatedFetch: Fetch = patiently(async (url, init) => {
  const own = session.fromPartition('osm-writes', { cache: false });
  await own.closeAllConnections();
  const headers = new Headers(init?.headers);
  headers.set('user-agent', USER_AGENT);
  return own.fetch(url, { ...init, headers, credentials: 'omit' });
}, timeoutFrom(process.env.CAIRN_NETWORK_TIMEOUT));
