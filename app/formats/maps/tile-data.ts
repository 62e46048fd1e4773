import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';
import { VectorTile, type VectorTileLayer } from '@mapbox/vector-tile';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { PbfReader } from 'pbf';
import { GROUND_LAYER, type MapFacts, type TileFormat } from '../../shared/maps/map';
import { projectX, projectY } from '../../shared/maps/mercator';
import { boxOfTile, intersect, type Tile } from '../../shared/maps/tiles';
import { damaged } from './archive';

/** Of a tile or a directory, packed or not. */
export const MAX_PIECE_BYTES = 64 * 2 ** 20;
const EXTENT = 4096;
/** A vector tile larger than this is more than a plain fill. */
const FILL_BYTES = 1000;

const IMAGES: readonly (readonly [TileFormat, RegExp])[] = [
  ['png', /^\x89PNG/],
  ['jpeg', /^\xFF\xD8\xFF/],
  ['webp', /^RIFF.{4}WEBP/s],
  ['avif', /^.{4}ftypavi/s],
];

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 12));

const imageFormatOf = (bytes: Uint8Array): TileFormat | undefined =>
  IMAGES.find(([, signature]) => signature.test(startOf(bytes)))?.[0];

/** Gzip and zlib are told by their first bytes, since files and servers often misstate them. */
export async function unpack(bytes: Uint8Array, isBrotli = false): Promise<Uint8Array> {
  const [first = 0, second = 0] = bytes;
  const isZipped =
    (first === 0x1f && second === 0x8b) || (first === 0x78 && (first * 256 + second) % 31 === 0);
  if (!isZipped && !isBrotli) return bytes;
  const options = { maxOutputLength: MAX_PIECE_BYTES };
  try {
    return await (isBrotli ? promisify(brotliDecompress) : promisify(unzip))(bytes, options);
  } catch {
    throw damaged();
  }
}

/** None unless it is a vector tile. */
export function layersOf(bytes: Uint8Array): VectorTileLayer[] {
  try {
    return Object.values(new VectorTile(new PbfReader(bytes)).layers);
  } catch {
    return [];
  }
}

export const formatOf = (bytes: Uint8Array): TileFormat | undefined =>
  imageFormatOf(bytes) ?? (layersOf(bytes).length > 0 ? 'vector' : undefined);

/** A `fill` is a vector tile of nothing but sea or bare land. */
export function substanceOf(bytes: Uint8Array | undefined): 'none' | 'fill' | 'detail' {
  if (!bytes) return 'none';
  if (bytes.length > FILL_BYTES || imageFormatOf(bytes)) return 'detail';
  const features = layersOf(bytes).flatMap((layer) =>
    Array.from({ length: layer.length }, (_, index) => layer.feature(index)),
  );
  if (features.length === 0) return 'none';
  const isFill = features.every((feature) =>
    feature
      .loadGeometry()
      .flat()
      .every(
        ({ x, y }) => feature.type === 3 && [x, y].every((at) => at <= 0 || at >= feature.extent),
      ),
  );
  return isFill ? 'fill' : 'detail';
}

/**
 * A tile as the page draws it. Vector maps leave bare land undrawn, so each tile gets a ground
 * that hides the maps below. Protocol buffers merge by concatenation, so nothing is decoded.
 */
export function forDrawing(
  bytes: Uint8Array | undefined,
  tile: Tile,
  { format, bounds }: MapFacts,
): Uint8Array | undefined {
  if (!bytes || format !== 'vector') return bytes;
  if (substanceOf(bytes) === 'none') return undefined;
  const box = intersect(boxOfTile(tile), bounds);
  if (!box) return bytes;
  const [zoom, x, y] = tile;
  const corner = (lon: number, lat: number): [number, number] => [
    Math.round((projectX(lon) * 2 ** zoom - x) * EXTENT),
    Math.round((projectY(lat) * 2 ** zoom - y) * EXTENT),
  ];
  const [west, south, east, north] = box;
  const start = corner(west, north);
  const ring = [start, corner(east, north), corner(east, south), corner(west, south), start];
  return Buffer.concat([
    bytes,
    encodeTile({ [GROUND_LAYER]: [{ type: 3, geometry: [ring], tags: { zoom } }] }),
  ]);
}

/** In a tile's own units. Type 1 is points, 2 lines and 3 the rings of a polygon. */
export interface TileFeature {
  readonly type: 1 | 2 | 3;
  readonly geometry: number[][] | number[][][];
  readonly tags: Readonly<Record<string, string | number>>;
}

export function encodeTile(layers: Readonly<Record<string, readonly TileFeature[]>>): Uint8Array {
  const named = Object.entries(layers).map(([name, features]) => [name, { features }]);
  const tile = Object.fromEntries(named) as Parameters<typeof fromGeojsonVt>[0];
  return fromGeojsonVt(tile, { version: 2, extent: EXTENT });
}
