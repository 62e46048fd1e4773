import {
  Compression,
  findTile,
  SharedPromiseCache,
  tileIdToZxy,
  TileType,
  zxyToTileId,
  type Entry,
  type Header,
  type Source,
} from 'pmtiles';
import { DEEPEST_ZOOM, type Tile, type TileRange } from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { FormatError } from '../error';
import {
  boundsFrom,
  damaged,
  incomplete,
  parseMetadata,
  type Survey,
  type TileArchive,
} from './archive';
import { MAX_PIECE_BYTES, unpack } from './tile-data';

/** Gives fewer bytes only at the end of the file. */
export type ReadRange = (offset: number, length: number) => Promise<Uint8Array>;

/** Where a tile's bytes are in the file. */
export interface Span {
  readonly offset: number;
  readonly length: number;
}

/** The header and the root directory lie within this many bytes. */
export const ROOT_BYTES = 16_384;
export const HEADER_BYTES = 127;
const MAX_DEPTH = 4;
/** Gzip makes 20 bytes of nothing. Some makers fill whole countries with such tiles. */
const EMPTY_TILE_BYTES = 24;

export const firstIdOf = (zoom: number): number => (4 ** zoom - 1) / 3;

export const isPmtiles = (start: Uint8Array): boolean => start[0] === 0x50 && start[1] === 0x4d;

function checkStart(start: Uint8Array): void {
  if (isPmtiles(start) && start[3] === 0)
    throw new FormatError(
      'The map is in an old PMTiles version. Update it with “pmtiles convert”.',
    );
  if (String.fromCharCode(...start.subarray(0, 7)) !== 'PMTiles')
    throw new FormatError('This is not a PMTiles map.');
  if (start.length < HEADER_BYTES) throw incomplete();
  if (start[7] !== 3)
    throw new FormatError(
      `The map is in PMTiles version ${start[7] ?? 0}, and Cairn reads version 3. Update Cairn.`,
    );
  if (start[97] === Compression.Zstd || start[98] === Compression.Zstd)
    throw new FormatError('The map is compressed with Zstandard. Make it again with gzip.');
  if (start[99] === TileType.Mlt)
    throw new FormatError('The map holds MLT tiles. Make it again with MVT tiles.');
}

const toArrayBuffer = (bytes: Uint8Array): ArrayBuffer => new Uint8Array(bytes).buffer;

/** The library's own errors all mean a directory that makes no sense. */
const orDamaged = <T>(work: Promise<T>): Promise<T> =>
  work.catch((error: unknown) => {
    const isLibrarys =
      error instanceof RangeError ||
      (error instanceof Error && /^(Expected varint|Empty directory)/.test(error.message));
    throw isLibrarys ? damaged() : error;
  });

/** A run of tiles along the Hilbert curve, as the few squares that it is made of. */
function* squaresOf({ tileId, runLength }: Entry): Generator<TileRange> {
  const end = Math.min(tileId + runLength, firstIdOf(DEEPEST_ZOOM + 1));
  for (let id = tileId; id < end;) {
    const [zoom, x, y] = tileIdToZxy(id);
    const fits = (side: number): boolean =>
      side <= 2 ** zoom && (id - firstIdOf(zoom)) % side ** 2 === 0 && id + side ** 2 <= end;
    let side = 1;
    while (fits(side * 2)) side *= 2;
    const [left, top] = [x - (x % side), y - (y % side)];
    yield { zoom, left, top, right: left + side - 1, bottom: top + side - 1 };
    id += side ** 2;
  }
}

export class Pmtiles implements TileArchive {
  readonly declaredBounds: Bounds | undefined;

  private constructor(
    readonly readRange: ReadRange,
    private readonly header: Header,
    private readonly directoryAt: (span: Span) => Promise<Entry[]>,
    private readonly surveyedEntries: number,
  ) {
    this.declaredBounds = boundsFrom([header.minLon, header.minLat, header.maxLon, header.maxLat]);
  }

  /** Without a `size` the file is taken to be far away, and less of its index is surveyed. */
  static async open(readRange: ReadRange, size?: number): Promise<Pmtiles> {
    const start = await readRange(0, ROOT_BYTES);
    checkStart(start);
    const exactly: ReadRange = async (offset, length) => {
      if (length > MAX_PIECE_BYTES || !Number.isSafeInteger(offset) || offset < 0) throw damaged();
      const bytes = length === 0 ? new Uint8Array() : await readRange(offset, length);
      if (bytes.length < length) throw incomplete();
      return bytes;
    };
    const source: Source = {
      getKey: () => 'map',
      getBytes: async (offset, length) => ({
        data: toArrayBuffer(offset === 0 ? start : await exactly(offset, length)),
      }),
    };
    const cache = new SharedPromiseCache(100, true, async (bytes, compression) =>
      compression === Compression.None
        ? bytes
        : toArrayBuffer(await unpack(new Uint8Array(bytes), compression === Compression.Brotli)),
    );
    const header = await orDamaged(cache.getHeader(source));
    const end = Math.max(
      header.tileDataOffset + (header.tileDataLength ?? 0),
      header.leafDirectoryLength ? header.leafDirectoryOffset + header.leafDirectoryLength : 0,
      header.jsonMetadataOffset + header.jsonMetadataLength,
    );
    if (size !== undefined && end > size) throw incomplete();
    return new Pmtiles(
      exactly,
      header,
      ({ offset, length }) => orDamaged(cache.getDirectory(source, offset, length, header)),
      size === undefined ? 10_000 : 200_000,
    );
  }

  async metadata(): Promise<Record<string, unknown>> {
    const { jsonMetadataOffset, jsonMetadataLength, internalCompression } = this.header;
    const packed = await this.readRange(jsonMetadataOffset, jsonMetadataLength);
    const json = await unpack(packed, internalCompression === Compression.Brotli).catch(
      () => new Uint8Array(),
    );
    return parseMetadata(new TextDecoder().decode(json));
  }

  async locate(tile: Tile): Promise<Span | undefined> {
    const id = zxyToTileId(...tile);
    let directory = this.root;
    for (let depth = 0; depth < MAX_DEPTH; depth++) {
      const entry = findTile(await this.directoryAt(directory), id);
      if (!entry) return undefined;
      const { offset, length } = entry;
      if (entry.runLength > 0) return { offset: this.header.tileDataOffset + offset, length };
      directory = { offset: this.header.leafDirectoryOffset + offset, length };
    }
    throw damaged();
  }

  async unpack(stored: Uint8Array): Promise<Uint8Array | undefined> {
    const bytes = await unpack(stored, this.header.tileCompression === Compression.Brotli);
    return bytes.length > 0 ? bytes : undefined;
  }

  async read(tile: Tile): Promise<Uint8Array | undefined> {
    const span = await this.locate(tile);
    return span && this.unpack(await this.readRange(span.offset, span.length));
  }

  async survey(): Promise<Survey> {
    const levels: TileRange[] = [];
    const largest: Entry[] = [];
    let seen = 0;
    for await (const entry of this.entries(this.root, 0)) {
      if (++seen > this.surveyedEntries) break;
      if (entry.length <= EMPTY_TILE_BYTES) continue;
      for (const square of squaresOf(entry)) {
        const { zoom } = square;
        const { left, top, right, bottom } = levels[zoom] ?? square;
        levels[zoom] = {
          zoom,
          left: Math.min(left, square.left),
          top: Math.min(top, square.top),
          right: Math.max(right, square.right),
          bottom: Math.max(bottom, square.bottom),
        };
        if (entry.length > (largest[zoom]?.length ?? 0)) largest[zoom] = entry;
      }
    }
    const isWhole = seen <= this.surveyedEntries;
    const deepest = Math.max(levels.length - 1, isWhole ? 0 : this.header.maxZoom);
    const found = Object.values(levels);
    // The level at which the survey stopped is known only in part.
    const stopped = isWhole ? undefined : found.pop();
    if (stopped && found.length === 0) {
      const last = 2 ** stopped.zoom - 1;
      found.push({ zoom: stopped.zoom, left: 0, top: 0, right: last, bottom: last });
    }
    return {
      levels: found,
      maxZoom: Math.min(deepest, DEEPEST_ZOOM),
      examples: Object.values(largest).map(({ tileId }) => tileIdToZxy(tileId)),
    };
  }

  private get root(): Span {
    return { offset: this.header.rootDirectoryOffset, length: this.header.rootDirectoryLength };
  }

  private async *entries(directory: Span, depth: number): AsyncGenerator<Entry> {
    if (depth === MAX_DEPTH) throw damaged();
    for (const entry of await this.directoryAt(directory)) {
      const leaf = { offset: this.header.leafDirectoryOffset + entry.offset, length: entry.length };
      if (entry.runLength > 0) yield entry;
      else yield* this.entries(leaf, depth + 1);
    }
  }
}
