import { execFile } from 'node:child_process';
import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import Database from 'better-sqlite3';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { newFolder } from '../testing/files';
import { GdalError, GdalSession } from './session';

const COUNT = 10_000;
const features = Array.from({ length: COUNT }, (_, n) => ({
  type: 'Feature',
  properties: { n, text: `Bäume\u2028 ${n}\n"}`, list: '[1]' },
  geometry: { type: 'Point', coordinates: [500_000.125 + n, 5_400_000] },
}));
const crs = { type: 'name', properties: { name: 'EPSG:25832' } };
const trees = JSON.stringify({ type: 'FeatureCollection', crs, features });
const TREES = { name: 'trees.json', driver: 'GeoJSON' };
const PACKAGE = { name: 'survey.gpkg', driver: 'GPKG' };

function open(options) {
  const session = new GdalSession(options);
  onTestFinished(() => session.close());
  return session;
}

async function all(batches) {
  const list = [];
  for await (const batch of batches) list.push(batch);
  return list;
}

let folder, made, gdal;
beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'cairn-gdal-'));
  const writer = new GdalSession();
  await writer.addBytes(TREES.name, trees);
  await writer.addBytes('remarks.csv', 'tree,remark\n1,Leaning\n');
  const target = { output: PACKAGE.name, driver: 'GPKG' };
  await writer.translate(TREES, { ...target, outputLayer: 'trees', layerOptions: { FID: 'row' } });
  await writer.translate(
    { name: 'remarks.csv', driver: 'CSV' },
    { ...target, update: true, outputLayer: 'remarks' },
  );
  await writer.translate(PACKAGE, {
    layer: 'trees',
    output: 'trees.shp',
    driver: 'ESRI Shapefile',
  });
  made = await writer.outputs();
  writer.close();
  for (const { name, bytes } of made) await writeFile(join(folder, name), bytes);
  gdal = new GdalSession();
  await gdal.addFile(PACKAGE.name, join(folder, PACKAGE.name));
});
afterAll(async () => {
  gdal.close();
  await rm(folder, { recursive: true });
});

test('gives back the files that it made, and no others', () => {
  expect(made.map(({ name }) => name).join(' ')).toBe(
    'survey.gpkg trees.dbf trees.prj trees.shp trees.shx',
  );
});

test('lists layers with their geometry, system and fields', async () => {
  expect((await gdal.inspect(PACKAGE)).layers).toMatchObject([
    {
      name: 'trees',
      geometryType: 'Point',
      crs: 'EPSG:25832',
      featureCount: COUNT,
      fidColumn: 'row',
      fields: [{ name: 'n', type: 'Integer' }, { name: 'text', type: 'String' }, { name: 'list' }],
    },
    { name: 'remarks', geometryType: undefined, crs: undefined, featureCount: 1 },
  ]);
});

test('streams features unchanged, in batches, and leaves nothing beside the file', async () => {
  const batches = await all(gdal.features(PACKAGE, { layer: 'trees' }));
  expect(batches.length).toBeGreaterThan(5);
  expect(batches.flat()).toEqual(features.map((feature, n) => ({ ...feature, id: n + 1 })));
  expect(await readdir(folder)).toHaveLength(made.length);
});

test('takes another call after a stream is left early', async () => {
  for await (const batch of gdal.features(PACKAGE, { layer: 'trees' })) {
    expect(batch[0].id).toBe(1);
    await expect(gdal.inspect(PACKAGE)).rejects.toThrow('one call at a time');
    break;
  }
  expect(await all(gdal.features(PACKAGE, { layer: 'remarks' }))).toMatchObject([
    [{ geometry: null, properties: { remark: 'Leaning' } }],
  ]);
});

test('reads a layer whose name looks like a flag', async () => {
  await gdal.addBytes('-limit.csv', 'a,b\n1,2\n');
  const batches = await all(
    gdal.features({ name: '-limit.csv', driver: 'CSV' }, { layer: '-limit' }),
  );
  expect(batches).toMatchObject([[{ properties: { a: '1', b: '2' } }]]);
});

test('sees the edits that a GeoPackage still has in its write-ahead log', async () => {
  const path = join(newFolder(), 'open.gpkg');
  await writeFile(path, made[0].bytes);
  const editor = new Database(path);
  onTestFinished(() => void editor.close());
  editor.exec(`PRAGMA journal_mode = WAL; INSERT INTO remarks (remark) VALUES ('Felled')`);
  for (const end of ['', '-wal']) await gdal.addFile(`open.gpkg${end}`, path + end);
  const batches = await all(gdal.features({ ...PACKAGE, name: 'open.gpkg' }, { layer: 'remarks' }));
  expect(batches.flat().map(({ properties }) => properties.remark)).toEqual(['Leaning', 'Felled']);
});

test('reaches no file that was not added', async () => {
  for (const name of ['trees.shp', join(folder, 'trees.shp'), `../..${folder}/trees.shp`])
    await expect(gdal.inspect({ name, driver: 'ESRI Shapefile' })).rejects.toThrow('No such file');
});

test('has no driver for VRT', async () => {
  const layer =
    '<OGRVRTLayer name="trees"><SrcDataSource>survey.gpkg</SrcDataSource></OGRVRTLayer>';
  await gdal.addBytes('link.vrt', `<OGRVRTDataSource>${layer}</OGRVRTDataSource>`);
  for (const driver of ['OGR_VRT', 'GPKG'])
    await expect(gdal.inspect({ name: 'link.vrt', driver })).rejects.toThrow('not recognized');
});

test('fails on a file that is cut short, rather than give a part of it', async () => {
  for (const { name, bytes } of made.slice(1))
    await gdal.addBytes(`cut/${name}`, name.endsWith('.shp') ? bytes.subarray(0, 5000) : bytes);
  const cut = { name: 'cut/trees.shp', driver: 'ESRI Shapefile' };
  await expect(all(gdal.features(cut, {}))).rejects.toThrow(GdalError);
});

test('stops at a signal', async () => {
  const controller = new AbortController();
  const session = open({ signal: controller.signal });
  await session.addBytes(TREES.name, trees);
  const reading = all(session.features(TREES, {}));
  controller.abort(new Error('Stopped'));
  await expect(reading).rejects.toThrow('Stopped');
});

test('gives up at its limits of time and size', async () => {
  await expect(open({ maxSeconds: 0.001 }).outputs()).rejects.toThrow('without progress');
  const session = open({ maxBytes: trees.length + 200_000 });
  await session.addBytes(TREES.name, trees);
  await expect(session.translate(TREES, { output: 'a.gpkg', driver: 'GPKG' })).rejects.toThrow(
    /more than the \d MB/,
  );
});

test('lets the process end even if it is never closed', async () => {
  const script = `import { GdalSession } from ${JSON.stringify(new URL('session.ts', import.meta.url))};
    console.log(await new GdalSession().outputs());`;
  const flags = ['--import', 'tsx', '--input-type=module', '--eval', script];
  expect((await promisify(execFile)(process.execPath, flags)).stdout).toBe('[]\n');
});
