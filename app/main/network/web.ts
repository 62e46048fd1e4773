import { join } from 'node:path';
import { app, session, type Session } from 'electron';
import { localFolderOf, TILE_CACHE } from '../profile/local-folder';
import { timeoutFrom } from '../team/exchange';
import { patiently, type Fetch } from './patience';

const USER_AGENT = `Cairn/${app.getVersion()}`;

/** Chromium's stack knows the system's proxy and certificates. These sessions are not the page's. */
export const uncachedSession = (): Session => session.fromPartition('server', { cache: false });

function cachedSession(): Session {
  const profile = app.getPath('sessionData');
  const local = localFolderOf(profile);
  return local === profile
    ? session.fromPartition('persist:tiles')
    : session.fromPath(join(local, TILE_CACHE));
}

/** Makes a session's `fetch` name Cairn, send no cookies, and fail with a `NetworkError`. */
export const asCairn = (fetch: Fetch): Fetch =>
  patiently((url, init) => {
    const headers = new Headers(init?.headers);
    headers.set('user-agent', USER_AGENT);
    return fetch(url, { ...init, headers, credentials: 'omit' });
  }, timeoutFrom(process.env.CAIRN_NETWORK_TIMEOUT));

/** For every request but sync's own. */
export const webFetch = asCairn((url, init) => uncachedSession().fetch(url, init));

/** The same through a disk cache that follows the replies' headers, as tile servers ask. */
export const cachingFetch = asCairn((url, init) => cachedSession().fetch(url, init));
