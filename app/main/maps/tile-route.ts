import { DEEPEST_ZOOM } from '../../shared/maps/tiles';
import { NetworkError } from '../network/patience';
import type { Library } from './library';

const TILE_PATH = /^\/tiles\/([\w-]+)\/(\d{1,2})\/(\d{1,8})\/(\d{1,8})$/;

/** Answers `/tiles/ID/Z/X/Y`. On a 404 the map falls back on a lower level. */
export async function serveTile(library: Library, request: Request): Promise<Response> {
  const absent = new Response(null, { status: 404 });
  const [, id, ...numbers] = TILE_PATH.exec(new URL(request.url).pathname) ?? [];
  const [zoom = 0, x = 0, y = 0] = numbers.map(Number);
  if (!id || zoom > DEEPEST_ZOOM || Math.max(x, y) >= 2 ** zoom) return absent;
  const bytes = await library.draw(id, [zoom, x, y], request.signal).catch((error: unknown) => {
    // Offline, a lower level may still be in the cache.
    if (error instanceof NetworkError) return undefined;
    throw error;
  });
  if (!bytes) return absent;
  // The page tells images apart by their first bytes.
  const headers = { 'content-type': 'application/octet-stream' };
  return new Response(new Uint8Array(bytes), { headers });
}
