import { session } from 'electron';
import type { Fetch } from '../network/patience';
import { asCairn } from '../network/web';
import { isOsmUrl } from './addresses';
import { OsmRefusal } from './replies';

/**
 * For copying areas. `fetch` does not tell where a redirect leads, so these requests have a session
 * of their own, which stops each hop to OpenStreetMap's servers before it leaves.
 */
export function createCopyingFetch(): Fetch {
  const copying = session.fromPartition('map-copies', { cache: false });
  copying.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: isOsmUrl(url) }));
  return (url, init) => {
    let refusal: OsmRefusal | undefined;
    const send: Fetch = (to, options) =>
      copying.fetch(to, options).catch((error: unknown) => {
        if (String(error).includes('ERR_BLOCKED_BY_CLIENT')) refusal = new OsmRefusal();
        throw error;
      });
    return asCairn(send)(url, init).catch((error: unknown) => {
      throw refusal ?? error;
    });
  };
}
