import { randomUUID } from 'node:crypto';
import { describeArchive } from '../../formats/maps/describe';
import type { Pmtiles } from '../../formats/maps/pmtiles';
import { forDrawing, formatOf, layersOf } from '../../formats/maps/tile-data';
import { hostOf } from '../../shared/maps/address';
import type { OnlineRequest } from '../../shared/maps/bridge';
import type { MapFacts } from '../../shared/maps/map';
import { boxesOf, rangeOf, sampleOf, WORLD, type Tile } from '../../shared/maps/tiles';
import { PlainError } from '../failure';
import type { Fetch } from '../network/patience';
import { isOsmUrl, parseAddress } from './addresses';
import { abortable, fetchTile, openRemotePmtiles } from './remote';
import { BusyError, OsmRefusal, VagueRefusal } from './replies';
import type { OnlineSource } from './sources';

export interface Fetches {
  /** For tiles in view. */
  readonly caching: Fetch;
  readonly uncached: Fetch;
  /** Throws an `OsmRefusal` rather than reach OpenStreetMap's tile servers. */
  readonly copying: Fetch;
}

/** Schemas bring in their layers level by level, so a vector source is tried at several. */
const TRIED_ZOOMS = [14, 11, 7, 0];

type Found = Pick<OnlineSource, 'facts' | 'knownTile'>;

async function describeXyz(fetch: Fetch, url: string, request: OnlineRequest): Promise<Found> {
  const [view = WORLD] = boxesOf(request.view);
  const zooms = new Set(
    [...TRIED_ZOOMS, request.maxZoom].map((zoom) => Math.min(zoom, request.maxZoom)),
  );
  const layers = new Set<string>();
  let format: MapFacts['format'] | undefined;
  let knownTile: Tile | undefined;
  let refusal: PlainError | undefined;
  for (const tile of [...zooms].flatMap((zoom) => sampleOf(rangeOf(view, zoom), 1))) {
    const bytes = await fetchTile(fetch, url, tile).catch((error: unknown) => {
      if (!(error instanceof VagueRefusal)) throw error;
      refusal = error;
      return undefined;
    });
    if (!bytes) continue;
    knownTile = tile;
    format ??= formatOf(bytes);
    if (format !== 'vector') break;
    for (const { name } of layersOf(bytes)) layers.add(name);
  }
  if (!format)
    throw (
      refusal ??
      new PlainError(
        'The server has no tiles for the middle of the view. Check the address, or move the map to a place that it covers.',
      )
    );
  const { maxZoom } = request;
  const name = hostOf(url);
  const facts = {
    name,
    format,
    bounds: WORLD,
    minZoom: 0,
    maxZoom,
    attribution: '',
    layers: [...layers],
  };
  return { facts, knownTile };
}

/** Draws from sources on the network. */
export class Online {
  private readonly archives = new Map<string, Promise<Pmtiles>>();
  private readonly resting = new Map<string, { until: number; error: BusyError }>();

  constructor(private readonly fetches: Fetches) {}

  /** Finds out what an address serves, and whether it leads to OpenStreetMap's tiles. */
  async examine(request: OnlineRequest): Promise<OnlineSource> {
    const { kind, url } = parseAddress(request.url);
    const describe = async (fetch: Fetch): Promise<Found> =>
      kind === 'xyz'
        ? describeXyz(fetch, url, request)
        : {
            facts: await describeArchive(
              await openRemotePmtiles(fetch, url),
              new URL(url).pathname.replace(/.*\//, ''),
            ),
          };
    const direct = isOsmUrl(url)
      ? undefined
      : await describe(this.fetches.copying).catch((error: unknown) => {
          if (error instanceof OsmRefusal) return undefined;
          throw error;
        });
    const { facts, knownTile } = direct ?? (await describe(this.fetches.caching));
    const credit = direct ? facts.attribution : '© OpenStreetMap contributors';
    const name = request.name || facts.name || hostOf(url);
    return {
      id: randomUUID(),
      kind,
      url,
      isShown: true,
      isOsm: !direct,
      knownTile,
      facts: { ...facts, name, attribution: request.attribution || credit },
    };
  }

  async draw(
    source: OnlineSource,
    tile: Tile,
    signal: AbortSignal,
  ): Promise<Uint8Array | undefined> {
    const { id, kind, url, facts } = source;
    const rest = this.resting.get(id);
    if (rest && Date.now() < rest.until) throw rest.error;
    try {
      const bytes =
        kind === 'xyz'
          ? await fetchTile(abortable(this.fetches.caching, signal), url, tile)
          : await (await this.archiveOf(source)).read(tile);
      return forDrawing(bytes, tile, facts);
    } catch (error) {
      // An archive remembers its failures, and the file may have been replaced.
      this.archives.delete(id);
      if (error instanceof BusyError)
        this.resting.set(id, { until: Date.now() + error.seconds * 1000, error });
      throw error;
    }
  }

  private archiveOf({ id, url }: OnlineSource): Promise<Pmtiles> {
    const archive = this.archives.get(id) ?? openRemotePmtiles(this.fetches.uncached, url);
    this.archives.set(id, archive);
    return archive;
  }
}
