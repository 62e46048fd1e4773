import { rm } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import sqlite from 'node-sqlite3-wasm';
import { PmtilesWriter, tilesInOrder } from '../../app/formats/maps/pmtiles-writer';
import { encodeTile } from '../../app/formats/maps/tile-data';
import type { MapFacts } from '../../app/shared/maps/map';
import { zoomsBetween, type Tile } from '../../app/shared/maps/tiles';
import { onePixelPng } from './pictures';

export type Colour = readonly [red: number, green: number, blue: number];

export interface MapFileOptions extends Partial<MapFacts> {
  /** Each tile's bytes, or undefined to leave it out. */
  readonly tile?: (tile: Tile) => Uint8Array | undefined;
}

/** A PNG tile of one colour. */
export const rasterTile = (colour: Colour = [200, 180, 230]): Buffer => onePixelPng(colour);

/** A tile in the OpenMapTiles schema: all forest, with a road and a village named after the tile. */
export function vectorTile(tile: Tile): Uint8Array {
  const square = [
    [0, 0],
    [4096, 0],
    [4096, 4096],
    [0, 4096],
    [0, 0],
  ];
  return encodeTile({
    landcover: [{ type: 3, geometry: [square], tags: { class: 'wood' } }],
    transportation: [
      {
        type: 2,
        geometry: [
          [
            [0, 1000],
            [4096, 1000],
          ],
        ],
        tags: { class: 'primary' },
      },
    ],
    place: [
      { type: 1, geometry: [[2000, 2000]], tags: { class: 'village', name: tile.join('/') } },
    ],
  });
}

/**
 * Writes a small made-up map, as MBTiles if the path ends so and otherwise as PMTiles. By default
 * it is a vector map of 8 by 11 km around 46.05, 14.5, to zoom 14. `format: 'png'` makes a raster one.
 */
export async function writeMapFile(path: string, options: MapFileOptions = {}): Promise<string> {
  const facts: MapFacts = {
    name: 'Survey area',
    format: 'vector',
    bounds: [14.45, 46, 14.55, 46.1],
    minZoom: 0,
    maxZoom: 14,
    attribution: 'Made up for a test',
    layers: [],
    ...options,
  };
  const isVector = facts.format === 'vector';
  const { tile: bytesOf = isVector ? vectorTile : () => rasterTile() } = options;
  const tiles = tilesInOrder([facts.bounds], zoomsBetween(facts.minZoom, facts.maxZoom));
  await rm(path, { force: true });
  if (!path.endsWith('.mbtiles')) {
    const writer = await PmtilesWriter.open(path, facts);
    for (const { id, tile } of tiles) await writer.add(id, bytesOf(tile));
    await writer.finish();
    await writer.close();
    await rm(`${path}.log`);
    return path;
  }
  const database = new sqlite.Database(path);
  database.exec(`BEGIN; CREATE TABLE metadata (name text, value text);
    CREATE TABLE tiles (zoom_level integer, tile_column integer, tile_row integer, tile_data blob);
    CREATE UNIQUE INDEX tile_index ON tiles (zoom_level, tile_column, tile_row)`);
  const { name, attribution, bounds } = facts;
  for (const entry of Object.entries({ name, attribution, bounds: bounds.join() }))
    database.run('INSERT INTO metadata VALUES (?, ?)', entry);
  for (const { tile } of tiles) {
    const [zoom, x, y] = tile;
    const bytes = bytesOf(tile);
    if (!bytes) continue;
    const row = [zoom, x, 2 ** zoom - 1 - y, isVector ? gzipSync(bytes) : bytes];
    database.run('INSERT INTO tiles VALUES (?, ?, ?, ?)', row);
  }
  database.exec('COMMIT');
  database.close();
  return path;
}
