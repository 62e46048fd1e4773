import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { appendFile, open as openFile } from 'node:fs/promises';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { PMTiles, zxyToTileId } from 'pmtiles';
import { describe, expect, it, onTestFinished } from 'vitest';
import { rasterTile, vectorTile, writeMapFile } from '../../../e2e/support/map-file';
import { scratchFolder } from '../../main/testing/folder';
import { GROUND_LAYER } from '../../shared/maps/map';
import {
  boxOfTile,
  boxesOf,
  countTiles,
  intersect,
  rangeOf,
  sampleOf,
  WORLD,
  zoomsBetween,
} from '../../shared/maps/tiles';
import { FormatError } from '../error';
import { plainText } from './describe';
import { readMap } from './map-file';
import { PmtilesWriter, tilesInOrder } from './pmtiles-writer';
import { encodeTile, layersOf } from './tile-data';

const AREA = [14.45, 46, 14.55, 46.1];
const TOWN = [14.49, 46.04, 14.51, 46.06];
const [MIDDLE] = sampleOf(rangeOf(AREA, 14), 1);
const SQUARE = [
  [0, 0],
  [4096, 0],
  [4096, 4096],
  [0, 4096],
  [0, 0],
];
const SEA = encodeTile({ water: [{ type: 3, geometry: [SQUARE], tags: { class: 'ocean' } }] });

const write = (name, options) => writeMapFile(join(scratchFolder(), name), options);
const isInTown = (tile) => intersect(boxOfTile(tile), TOWN) !== undefined;

async function open(path) {
  const reader = readMap(path);
  onTestFinished(() => reader.close());
  const facts = await reader.describe();
  const layersAt = async (tile) => layersOf((await reader.draw(tile, facts)) ?? new Uint8Array());
  return {
    facts,
    layersAt,
    reach: (area) => reader.reach(area, facts),
    nameAt: async (tile) =>
      (await layersAt(tile)).find(({ name }) => name === 'place')?.feature(0).properties.name,
  };
}

function alter(path, sql) {
  new Database(path).exec(sql).close();
  return path;
}

describe.each(['map.pmtiles', 'map.mbtiles'])('%s', (name) => {
  it('gives its facts, and each tile with a ground', async () => {
    const map = await open(await write(name, { minZoom: 3 }));
    expect(map.facts).toEqual({
      name: 'Survey area',
      format: 'vector',
      bounds: AREA,
      minZoom: 3,
      maxZoom: 14,
      attribution: 'Made up for a test',
      layers: ['landcover', 'transportation', 'place'],
    });
    expect(await map.nameAt(MIDDLE)).toBe(MIDDLE.join('/'));
    expect((await map.layersAt(MIDDLE)).at(-1).name).toBe(GROUND_LAYER);
    expect(await map.layersAt([14, 0, 0])).toEqual([]);
  });

  it('is as large as its tiles, not as its header says', async () => {
    const tile = (at) => (isInTown(at) ? vectorTile(at) : undefined);
    const map = await open(await write(name, { bounds: [14, 45.8, 15, 46.3], tile }));
    for (const [edge, degrees] of map.facts.bounds.entries())
      expect(Math.abs(degrees - TOWN[edge])).toBeLessThan(0.022);
    expect(await map.reach(TOWN)).toEqual({ kind: 'whole', maxZoom: 14 });
    expect(await map.reach(AREA)).toEqual({ kind: 'part', maxZoom: 14 });
    expect(await map.reach([14, 45.8, 14.1, 45.9])).toBeUndefined();
  });

  it('tells a detailed town from the outline of the world around it', async () => {
    const tile = (at) => (at[0] <= 3 || isInTown(at) ? vectorTile(at) : undefined);
    const map = await open(await write(name, { bounds: WORLD, maxZoom: 6, tile }));
    expect(await map.reach(TOWN)).toEqual({ kind: 'whole', maxZoom: 6 });
    expect(await map.reach([179, -17, -179, -16])).toEqual({ kind: 'whole', maxZoom: 3 });
    expect(await map.reach([0, 40, 30, 50])).toEqual({ kind: 'part', maxZoom: 6 });
  });

  it('counts open sea as covered, but not as detail', async () => {
    const tile = (at) => (isInTown(at) ? vectorTile(at) : SEA);
    const map = await open(await write(name, { tile }));
    expect(await map.reach(AREA)).toEqual({ kind: 'whole', maxZoom: 14 });
    expect((await map.reach([14.451, 46.001, 14.452, 46.002])).maxZoom).toBeLessThan(14);
  });

  it('is refused when cut short, and read or refused in words when its bytes are changed', async () => {
    const path = await write(name, { maxZoom: 10 });
    const whole = readFileSync(path);
    writeFileSync(path, whole.subarray(0, -40));
    await expect(open(path)).rejects.toThrow('cut short');
    const places = fc.oneof(fc.nat(200), fc.nat(whole.length - 1));
    const changes = fc.array(fc.tuple(places, fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(changes, async (bytes) => {
      const changed = Buffer.from(whole);
      for (const [at, value] of bytes) changed[at] = value;
      writeFileSync(path, changed);
      await open(path)
        .then((map) => map.reach(AREA))
        .catch((error) => expect(error).toBeInstanceOf(FormatError));
    });
    await fc.assert(property, { seed: 7, numRuns: 30 });
  });
});

describe('tiles that lie beyond 5 GB of a sparse file', () => {
  const FAR = 5 * 2 ** 30;

  async function patch(path, ...pieces) {
    const file = await openFile(path, 'r+');
    for (const [at, bytes] of pieces) await file.write(bytes, 0, bytes.length, at);
    await file.close();
  }

  it('are read from PMTiles', async () => {
    const path = await write('map.pmtiles');
    const whole = readFileSync(path);
    const dataOffset = Buffer.alloc(8);
    dataOffset.writeBigUInt64LE(BigInt(FAR));
    await patch(
      path,
      [56, dataOffset],
      [FAR, whole.subarray(16_384)],
      [16_384, Buffer.alloc(2000)],
    );
    expect(await (await open(path)).nameAt(MIDDLE)).toBe(MIDDLE.join('/'));
  });

  it('are read from MBTiles', async () => {
    const path = await write('map.mbtiles');
    const pages = Buffer.alloc(4);
    pages.writeUInt32BE(FAR / 4096);
    await patch(path, [28, pages], [FAR - 1, Buffer.alloc(1)]);
    alter(path, 'ALTER TABLE tiles RENAME TO near; CREATE TABLE tiles AS SELECT * FROM near');
    expect(await (await open(path)).nameAt(MIDDLE)).toBe(MIDDLE.join('/'));
  });
});

describe('MBTiles', () => {
  it.each([
    ['no index', 'DROP INDEX tile_index'],
    ['no metadata', 'DROP TABLE metadata'],
    ['WAL mode', 'PRAGMA journal_mode = WAL'],
    ['rows counted from the north', 'UPDATE tiles SET tile_row = (1 << zoom_level) - 1 - tile_row'],
    [
      'nonsense for metadata',
      `UPDATE metadata SET value = NULL WHERE name = 'name'; UPDATE metadata SET value = '0,0,0,0' WHERE name = 'bounds';
       INSERT INTO metadata VALUES ('json', '{'), ('format', 'png'), ('maxzoom', '22')`,
    ],
    [
      'a view over deduplicated tiles',
      `CREATE TABLE images (tile_id INTEGER PRIMARY KEY, tile_data); INSERT INTO images SELECT rowid, tile_data FROM tiles;
       CREATE TABLE map AS SELECT zoom_level, tile_column, tile_row, rowid AS tile_id FROM tiles;
       CREATE UNIQUE INDEX map_index ON map (zoom_level, tile_column, tile_row); DROP TABLE tiles;
       CREATE VIEW tiles AS SELECT zoom_level, tile_column, tile_row, tile_data FROM map JOIN images USING (tile_id)`,
    ],
  ])('is read with %s, and nothing is made beside it', async (_, sql) => {
    const path = alter(await write('map.mbtiles'), sql);
    const before = readFileSync(path);
    const map = await open(path);
    expect(map.facts).toMatchObject({ format: 'vector', maxZoom: 14 });
    expect(await map.nameAt(MIDDLE)).toBe(MIDDLE.join('/'));
    expect(readdirSync(join(path, '..'))).toEqual(['map.mbtiles']);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it('neither needs nor disturbs a lock', async () => {
    const path = await write('map.mbtiles', { format: 'png' });
    mkdirSync(`${path}.lock`);
    expect((await open(path)).facts.format).toBe('png');
    expect(existsSync(`${path}.lock`)).toBe(true);
  });

  it.each([
    ['DROP TABLE tiles', 'not an MBTiles map'],
    ['DELETE FROM tiles', 'holds no tiles'],
    ["UPDATE tiles SET tile_data = x'49492a00'", 'not PNG, JPEG'],
  ])('is refused after %s', async (sql, words) => {
    await expect(open(alter(await write('map.mbtiles'), sql))).rejects.toThrow(words);
  });

  it('is refused while part of it is in its log', async () => {
    const path = await write('map.mbtiles');
    const writer = new Database(path).exec('PRAGMA journal_mode = WAL; DELETE FROM metadata');
    await expect(open(path).finally(() => writer.close())).rejects.toThrow('-wal');
  });
});

it.each([
  ['', 'empty'],
  ['<!doctype html>', 'web page'],
  ['PK\x03\x04', 'Unpack it'],
  ['PM\x02\x00', 'pmtiles convert'],
  ['PMTiles\x04'.padEnd(200), 'Update Cairn'],
  ['lat,lon', 'not a map'],
])('says what is wrong with %j', async (text, words) => {
  const path = join(scratchFolder(), 'map.pmtiles');
  writeFileSync(path, text);
  await expect(open(path)).rejects.toThrow(words);
});

it('keeps only the words of an attribution', () => {
  const html = '<a href="x">&copy; A</a><script>run()</script><br><img onerror=x>B &lt;i&gt;';
  expect(plainText(html)).toBe('© A B <i>');
});

describe('writing PMTiles', () => {
  it('goes through each tile of an area once, in order, from any point', () => {
    const angle = (limit) => fc.double({ min: -limit, max: limit, noNaN: true });
    const areas = fc.tuple(angle(180), angle(90), angle(180), angle(90));
    const property = fc.property(areas, fc.nat(400), ([west, a, east, b], lastId) => {
      const boxes = boxesOf([west, Math.min(a, b), east, Math.max(a, b)]);
      const all = [...tilesInOrder(boxes, zoomsBetween(0, 4))];
      const ids = all.map(({ tile }) => zxyToTileId(...tile));
      expect(ids).toEqual([...new Set(ids)].sort((x, y) => x - y));
      expect(ids).toHaveLength(countTiles(boxes, 0, 4));
      expect([...tilesInOrder(boxes, zoomsBetween(0, 4), lastId)].map(({ id }) => id)).toEqual(
        ids.filter((id) => id > lastId),
      );
    });
    fc.assert(property, { seed: 7, numRuns: 100 });
  });

  it('carries on after a torn write, to a file that the format’s own library reads', async () => {
    const path = join(scratchFolder(), 'map.pmtiles');
    const facts = {
      name: 'A <b>',
      format: 'png',
      bounds: WORLD,
      minZoom: 0,
      maxZoom: 6,
      attribution: '',
      layers: [],
    };
    const images = zoomsBetween(0, 9).map((shade) => rasterTile([shade, 0, 0]));
    const imageOf = (id) => (id % 7 === 3 ? undefined : images[id % 50 < 5 ? 0 : id % 10]);
    const wanted = (lastId) => [...tilesInOrder([WORLD], zoomsBetween(0, 6), lastId)];
    const first = await PmtilesWriter.open(path, facts);
    for (const { id } of wanted().slice(0, 100)) await first.add(id, imageOf(id));
    await first.save();
    await first.close();
    await appendFile(path, 'torn');
    await appendFile(`${path}.log`, Buffer.alloc(30));

    const second = await PmtilesWriter.open(path, facts);
    expect(second.count).toBe(100);
    for (const { id } of wanted(second.lastId)) await second.add(id, imageOf(id));
    await second.finish();
    await second.close();
    const { buffer } = new Uint8Array(readFileSync(path));
    const getBytes = async (offset, length) => ({ data: buffer.slice(offset, offset + length) });
    const library = new PMTiles({ getKey: () => 'map', getBytes });
    expect((await library.getHeader()).leafDirectoryLength).toBeGreaterThan(0);
    const hex = (bytes) => bytes && Buffer.from(bytes).toString('hex');
    const read = [];
    for (const { tile } of wanted()) read.push(hex((await library.getZxy(...tile))?.data));
    expect(read).toEqual(wanted().map(({ id }) => hex(imageOf(id))));
    expect((await open(path)).facts).toMatchObject({ name: 'A <b>', maxZoom: 6 });
  });
});

describe.runIf(process.env.CAIRN_SAMPLES)('real maps', () => {
  it.each([
    ['protomaps-v4-otaniemi.pmtiles', 'vector', 6, 15, 60.185, 24.827],
    ['shortbread-andorra.pmtiles', 'vector', 0, 14, 42.5075, 1.525],
    ['raster-stamen-toner-world.pmtiles', 'png', 0, 3, -33, 151],
    ['openmaptiles-liechtenstein.mbtiles', 'vector', 6, 14, 47.14, 9.52],
    ['raster-maperitive-aalborg.mbtiles', 'png', 17, 19, 57.0533, 9.9133],
  ])('%s', async (name, format, minZoom, maxZoom, lat, lon) => {
    const map = await open(join(process.env.CAIRN_SAMPLES, 'basemaps', name));
    expect(map.facts).toMatchObject({ format, minZoom, maxZoom });
    const near = (by) => [lon + by, lat + by, lon + by + 0.0002, lat + by + 0.0002];
    expect(await map.reach(near(0))).toEqual({ kind: 'whole', maxZoom });
    expect((await map.reach(near(1)))?.maxZoom).toBe(name.includes('world') ? 3 : undefined);
  });
});
