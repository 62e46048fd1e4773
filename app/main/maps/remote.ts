import { Pmtiles } from '../../formats/maps/pmtiles';
import { formatOf, MAX_PIECE_BYTES, unpack } from '../../formats/maps/tile-data';
import { tileUrl } from '../../shared/maps/address';
import type { Tile } from '../../shared/maps/tiles';
import { PlainError } from '../failure';
import type { Fetch } from '../network/patience';
import { bodyOf, BusyError, refusalOf, VagueRefusal } from './replies';
import type { OnlineSource } from './sources';

export const abortable =
  (fetch: Fetch, signal: AbortSignal): Fetch =>
  (url, init) =>
    fetch(url, { ...init, signal });

/** One tile of an XYZ source, decompressed. Undefined where the source has none. */
export async function fetchTile(
  fetch: Fetch,
  template: string,
  tile: Tile,
): Promise<Uint8Array | undefined> {
  const response = await fetch(tileUrl(template, tile));
  if (response.status === 404 || response.status === 410) {
    await response.body?.cancel();
    return undefined;
  }
  if (!response.ok) throw await refusalOf(response);
  const body = await bodyOf(response, MAX_PIECE_BYTES);
  const bytes = body && (await unpack(body));
  if (bytes && formatOf(bytes)) return bytes;
  // Nothing at all, or vector layers without features.
  if (bytes && (bytes.length === 0 || bytes[0] === 0x1a)) return undefined;
  throw new PlainError(
    'The server sent something other than a map tile. Check the address, and whether this network wants you to sign in.',
  );
}

/** A vague refusal means that the tile is absent, as long as one that is known to be there still comes. */
export const fetchSourceTile = (
  fetch: Fetch,
  { url, knownTile }: OnlineSource,
  tile: Tile,
): Promise<Uint8Array | undefined> =>
  fetchTile(fetch, url, tile).catch(async (error: unknown) => {
    if (error instanceof VagueRefusal && knownTile && (await fetchTile(fetch, url, knownTile)))
      return undefined;
    throw error;
  });

export function openRemotePmtiles(fetch: Fetch, url: string): Promise<Pmtiles> {
  let firstTag: string | null | undefined;
  return Pmtiles.open(async (offset, length) => {
    const range = `bytes=${offset}-${offset + length - 1}`;
    const response = await fetch(url, { headers: { range } });
    if (!response.ok) throw await refusalOf(response);
    const bytes = await bodyOf(response, length);
    if (response.headers.get('content-type')?.startsWith('text/html'))
      throw new PlainError(
        'That address is a web page. Give a PMTiles file’s address, or one with {z}, {x} and {y}.',
      );
    if (!bytes || (response.status !== 206 && offset > 0))
      throw new PlainError(
        'The server does not hand out parts of a file (HTTP Range). Download the file, and add it as a map file.',
      );
    const tag = response.headers.get('etag');
    if (tag !== (firstTag ??= tag)) throw new BusyError('The map was replaced on its server.');
    return bytes;
  });
}
