import { session, type Session } from 'electron';
import { version } from '../../../package.json';
import { timeoutFrom } from '../team/exchange';
import { patiently, type Fetch } from './patience';

export const USER_AGENT = `Cairn/${version}`;

/** Chromium's stack knows the system's proxy and certificates. These sessions are not the page's. */
export const uncachedSession = (): Session => session.fromPartition('server', { cache: false });
const cachedSession = (): Session => session.fromPartition('persist:tiles');

const through = (sessionOf: () => Session): Fetch =>
  patiently((url, init) => {
    const headers = new Headers(init?.headers);
    headers.set('user-agent', USER_AGENT);
    return sessionOf().fetch(url, { ...init, headers, credentials: 'omit' });
  }, timeoutFrom(process.env.CAIRN_NETWORK_TIMEOUT));

/** For every request but sync's own. It sends no cookies, and fails with a `NetworkError`. */
export const webFetch = through(uncachedSession);

/** The same through a disk cache that follows the replies' headers, as tile servers ask. */
export const cachingFetch = through(cachedSession);
