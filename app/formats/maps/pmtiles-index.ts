import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { PbfWriter } from 'pbf';
import { Compression, TileType, type Entry } from 'pmtiles';
import type { MapFacts, TileFormat } from '../../shared/maps/map';
import { HEADER_BYTES, ROOT_BYTES } from './pmtiles';

export const pack = promisify(gzip);

const LEAF_ENTRIES = 4096;
/** So few always fit beside the header. */
const ROOT_ENTRIES = 1000;

const TILE_TYPES: Record<TileFormat, TileType> = {
  vector: TileType.Mvt,
  png: TileType.Png,
  jpeg: TileType.Jpeg,
  webp: TileType.Webp,
  avif: TileType.Avif,
};

function packDirectory(entries: readonly Entry[]): Promise<Buffer> {
  const out = new PbfWriter();
  out.writeVarint(entries.length);
  for (const [index, { tileId }] of entries.entries())
    out.writeVarint(tileId - (entries[index - 1]?.tileId ?? 0));
  for (const { runLength } of entries) out.writeVarint(runLength);
  for (const { length } of entries) out.writeVarint(length);
  for (const [index, { offset }] of entries.entries()) {
    const before = entries[index - 1];
    out.writeVarint(before && offset === before.offset + before.length ? 0 : offset + 1);
  }
  return pack(out.finish());
}

async function packDirectories(entries: readonly Entry[]): Promise<[Buffer, Buffer]> {
  if (entries.length <= ROOT_ENTRIES) return [await packDirectory(entries), Buffer.alloc(0)];
  const root: Entry[] = [];
  const leaves: Buffer[] = [];
  for (let first = 0, offset = 0; first < entries.length; first += LEAF_ENTRIES) {
    const leaf = await packDirectory(entries.slice(first, first + LEAF_ENTRIES));
    root.push({ tileId: entries[first]?.tileId ?? 0, offset, length: leaf.length, runLength: 0 });
    leaves.push(leaf);
    offset += leaf.length;
  }
  return [await packDirectory(root), Buffer.concat(leaves)];
}

/** What goes before and after `dataBytes` of tiles, which start at `ROOT_BYTES`, to make a PMTiles file. */
export async function frameTiles(
  entries: readonly Entry[],
  dataBytes: number,
  { name, attribution, layers, format, bounds, minZoom, maxZoom }: MapFacts,
): Promise<{ head: Buffer; tail: Buffer }> {
  const [root, leaves] = await packDirectories(entries);
  const asHtml = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const metadata = await pack(
    JSON.stringify({
      name: asHtml(name),
      attribution: asHtml(attribution),
      vector_layers: format === 'vector' ? layers.map((id) => ({ id, fields: {} })) : undefined,
    }),
  );
  const head = Buffer.alloc(ROOT_BYTES);
  head.write('PMTiles\x03');
  const end = ROOT_BYTES + dataBytes;
  const numbers = [
    ...[HEADER_BYTES, root.length],
    ...[end, metadata.length],
    ...[end + metadata.length, leaves.length],
    ...[ROOT_BYTES, dataBytes],
    entries.reduce((sum, { runLength }) => sum + runLength, 0),
    entries.length,
    new Set(entries.map(({ offset }) => offset)).size,
  ];
  for (const [index, number] of numbers.entries())
    head.writeBigUInt64LE(BigInt(number), 8 + index * 8);
  const compression = format === 'vector' ? Compression.Gzip : Compression.None;
  head.set([1, Compression.Gzip, compression, TILE_TYPES[format], minZoom, maxZoom], 96);
  const writeDegrees = (at: number, ...angles: number[]): void => {
    for (const [index, angle] of angles.entries())
      head.writeInt32LE(Math.round(angle * 1e7), at + index * 4);
  };
  const [west, south, east, north] = bounds;
  writeDegrees(102, west, south, east, north);
  head[118] = minZoom;
  writeDegrees(119, (west + east) / 2, (south + north) / 2);
  head.set(root, HEADER_BYTES);
  return { head, tail: Buffer.concat([metadata, leaves]) };
}
