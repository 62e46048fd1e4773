import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, test } from 'vitest';
import { GdalSession } from '../gdal/session';
import { PhotoFolder } from '../photos/folder';
import { fileWith, newFolder, point, read, readFile } from '../testing/files';
import { drawing, makeLayer, writeFiles } from '../testing/gis';
import { zip } from '../testing/zip';

const gdal = new GdalSession();
afterAll(() => gdal.close());

const AT = [14.25308, 46.51193];
const PLACED = { lat: 465_119_300, lon: 142_530_800 };
const IN_UTM = ['-t_srs', 'EPSG:25833'];
const BRIDGE = point({ name: 'Brücke', code: '007', description: 'Loose rail', none: null }, AT);
const feature = (type, coordinates) => ({
  ...point({ name: type }),
  geometry: { type, coordinates },
});
const PATH = feature('LineString', [AT, [14.26, 46.52]]);

const onDisk = (files, name) => join(writeFiles(newFolder(), files), name);
const tagsOf = ({ notes }) => notes.map(({ tags }) => Object.fromEntries(tags));
const without = (files, pattern) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !pattern.test(name)));
const shapefile = (stem, features, flags = []) =>
  makeLayer(gdal, features, {
    output: `${stem}.shp`,
    driver: 'ESRI Shapefile',
    layerOptions: { ENCODING: 'UTF-8' },
    flags,
  });

async function geopackage(output, layers, flags = {}) {
  let files;
  for (const [outputLayer, features] of Object.entries(layers)) {
    const layer = { outputLayer, update: !!files, flags: flags[outputLayer] };
    files = await makeLayer(gdal, features, { output, driver: 'GPKG', ...layer });
  }
  return files[output];
}

test.each([
  ['GeoPackage', 'GPKG', 'a.gpkg', 'a.gpkg'],
  ['Shapefile', 'ESRI Shapefile', 'b.shp', 'b.dbf'],
  ['File Geodatabase', 'OpenFileGDB', 'c.gdb', 'c.gdb/a00000001.gdbtable'],
  ['FlatGeobuf', 'FlatGeobuf', 'd.fgb', 'd.fgb'],
  ['MapInfo TAB', 'MapInfo File', 'e.tab', undefined],
  ['MapInfo MIF', 'MapInfo File', 'f.mif', 'f.mid'],
])(
  'reads a projected %s, by any of its files or zipped',
  async (format, driver, output, chosen) => {
    const files = await makeLayer(gdal, [BRIDGE], { output, driver, flags: IN_UTM });
    const { notes, report } = await readFile(chosen ? onDisk(files, chosen) : fileWith(zip(files)));
    expect(report).toMatchObject({ format, remarks: [] });
    expect(tagsOf({ notes })).toEqual([{ code: '007', name: 'Brücke' }]);
    expect(notes[0].description).toBe('Loose rail');
    expect(Math.hypot(notes[0].lat - PLACED.lat, notes[0].lon - PLACED.lon)).toBeLessThan(3);
  },
);

test('keeps the text of every type of field', async () => {
  const columns = {
    WKT: ['WKT', 'MULTIPOINT Z((14.25308 46.51193 401.5))'],
    big: ['Integer64', '9007199254740993'],
    ok: ['Integer(Boolean)', '0'],
    due: ['Date', '2024-03-01'],
    seen: ['DateTime', '2024-03-01T10:20:30+02:00'],
    width: ['Real(Float32)', '1.1'],
    none: ['Integer', ''],
  };
  const line = (index) => `${Object.values(columns).map((column) => column[index])}\n`;
  await gdal.addBytes('types.csv', `${Object.keys(columns)}\n${line(1)}`);
  await gdal.addBytes('types.csvt', line(0));
  await gdal.translate(
    { name: 'types.csv', driver: 'CSV', openOptions: { KEEP_GEOM_COLUMNS: 'NO' } },
    { output: 'types.gpkg', driver: 'GPKG', flags: ['-a_srs', 'EPSG:4326'] },
  );
  const result = await read((await gdal.outputs()).find(({ name }) => name === 'types.gpkg').bytes);
  expect(result.notes).toMatchObject([PLACED]);
  expect(tagsOf(result)).toEqual([
    {
      big: '9007199254740993',
      ok: 'false',
      due: '2024-03-01',
      seen: '2024-03-01T10:20:30+02:00',
      width: '1.1',
      ele: '401.5',
    },
  ]);
});

test('gives fields the roles that GeoJSON’s properties have', async () => {
  const fields = { remarks: 'Leaks', date: '2024-03-01', author: 'Ana', status: 'closed', id: 71 };
  const features = [point(fields, AT)];
  const { notes } = await read(await geopackage('roles.gpkg', { pumps: features }));
  expect(notes).toMatchObject([
    { description: 'Leaks', status: 'closed', opened: { name: 'Ana', at: Date.UTC(2024, 2, 1) } },
  ]);
  expect(tagsOf({ notes })).toEqual([{ id: '71' }]);
});

describe('layers', () => {
  test('asks which of several with points, and reads the one that is named', async () => {
    const layers = { paths: [PATH], gates: [BRIDGE], trees: [BRIDGE, BRIDGE] };
    const file = await geopackage('several.gpkg', layers);
    await expect(read(file)).rejects.toMatchObject({
      message: '2 layers have points: “gates” (1), “trees” (2). Choose one.',
      question: {
        need: 'layer',
        layers: [
          { name: 'gates', count: 1, holds: 'points' },
          { name: 'trees', count: 2, holds: 'points' },
          { name: 'paths', count: 1, holds: 'shapes' },
        ],
      },
    });
    expect((await read(file, { layer: 'Trees' })).report).toMatchObject({ notes: 2, shapes: 0 });
  });

  test('takes the only one with points, and those with shapes on request', async () => {
    const file = zip({
      ...(await shapefile('gates', [BRIDGE])),
      ...(await shapefile('paths', [PATH])),
    });
    expect((await read(file)).report).toMatchObject({ notes: 1, shapes: 1 });
    expect((await read(file, { shapes: true })).report).toMatchObject({ notes: 2, shapes: 1 });
  });

  test('reads one without geometry as a table', async () => {
    const rows = { wells: [point({ name: 'Well', lat: AT[1], lon: AT[0] })] };
    const file = await geopackage('table.gpkg', rows, { wells: ['-nlt', 'NONE'] });
    expect((await read(file)).notes).toMatchObject([{ ...PLACED, description: 'Well' }]);
  });
});

describe('a field project', () => {
  const UUID = '{d89d4955-0d11-43b9-a6e5-32add1729628}';
  const picture = (text) => Buffer.from(`\xff\xd8\xff${text}`, 'latin1');
  const pictures = { 'DCIM/1.jpg': picture(1), 'DCIM/2.jpg': picture(2), '3.jpg': picture(3) };
  const options = () => ({ photos: new PhotoFolder(newFolder()) });

  test('brings the photos that its features and their related rows name', async () => {
    const hives = [
      point({ uuid: UUID, photo: 'DCIM/1.jpg' }, AT),
      point({ uuid: UUID, photo: '/storage/emulated/0/bees/DCIM/2.jpg' }, [14.3, 46.5]),
      point({ photo: 'DCIM/3.jpg' }, AT),
    ];
    const photos = [point({ hive: UUID, path: '3.jpg' })];
    const data = await geopackage('bees.gpkg', { hives, photos }, { photos: ['-nlt', 'NONE'] });
    const files = { 'data.gpkg': data, 'bees.qgz': '', 'kinds.csv': 'a,b', ...pictures };
    const zipped = Object.entries(files).map(([name, bytes]) => [`bees/${name}`, bytes]);
    for (const path of [onDisk(files, '.'), fileWith(zip(Object.fromEntries(zipped)))]) {
      const { notes, report } = await readFile(path, options());
      expect(notes.map((note) => note.photos?.length)).toEqual([2, 2, undefined]);
      expect(notes.map(({ source }) => source)).toEqual([
        `uuid:${UUID.slice(1, -1)}`,
        undefined,
        undefined,
      ]);
      expect(report.findings.join()).toMatch(/Did not find 1 picture .* “DCIM\/3.jpg”/);
    }
  });

  test('is read although it has a basemap', async () => {
    const data = await geopackage('based.gpkg', { hives: [BRIDGE] });
    const basemap = new Database(Buffer.from(data));
    basemap.exec(`DELETE FROM gpkg_geometry_columns; DROP TABLE hives;
      UPDATE gpkg_contents SET data_type = 'tiles'; DELETE FROM gpkg_extensions;`);
    const files = {
      'basemap.gpkg': basemap.serialize(),
      'data.gpkg': data,
      'scan.tab': '!table\n Type "RASTER"',
    };
    expect((await read(zip(files))).notes).toMatchObject([PLACED]);
  });

  test('takes no picture from outside its folder', async () => {
    const root = writeFiles(newFolder(), pictures);
    const names = ['DCIM/own.jpg', '../3.jpg', join(root, '3.jpg'), 'link.jpg', 'DCIM/1.jpg'];
    const data = await geopackage('out.gpkg', { a: names.map((photo) => point({ photo }, AT)) });
    const folder = writeFiles(join(root, 'in'), { 'a.gpkg': data, 'DCIM/own.jpg': picture(4) });
    symlinkSync(join(root, '3.jpg'), join(folder, 'link.jpg'));
    expect((await readFile(join(folder, 'a.gpkg'), options())).report.photos).toBe(1);
  });
});

describe('a shapefile with parts missing', () => {
  const bare = async (stem, places, flags) =>
    without(
      await shapefile(
        stem,
        places.map((place) => point({ n: 1 }, place)),
        flags,
      ),
      /\.(prj|cpg|shx)$/,
    );

  test('asks for the system of metres, and takes the answer', async () => {
    const file = zip(await bare('metres', [AT], IN_UTM));
    await expect(read(file)).rejects.toMatchObject({
      message: expect.stringContaining('no .prj file'),
      question: { need: 'crs' },
    });
    expect((await read(file, { crs: 'EPSG:25833' })).notes).toMatchObject([PLACED]);
  });

  test('does without a damaged .prj once the system is named', async () => {
    const file = zip({
      ...(await bare('broken', [AT], IN_UTM)),
      'broken.prj': 'PROJCS["a",GEOGCS[',
    });
    await expect(read(file)).rejects.toMatchObject({ question: { need: 'crs' } });
    expect((await read(file, { crs: 'EPSG:25833' })).notes).toMatchObject([PLACED]);
  });

  test('follows a .prj that has no code, but a shift of its own', async () => {
    const prj =
      'PROJCS["Own",GEOGCS["Own",DATUM["Own",SPHEROID["GRS 1980",6378137,298.257222101],TOWGS84[0,100,0,0,0,0,0]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",15],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],UNIT["metre",1]]';
    const { notes } = await read(zip({ ...(await bare('own', [AT], IN_UTM)), 'own.prj': prj }));
    // 97 of the 100 metres are eastwards here.
    expect((notes[0].lon - PLACED.lon) / 1e7).toBeCloseTo(0.00126, 4);
  });

  test('asks about small numbers that may be a site grid, and says so of degrees', async () => {
    // As degrees these would be on land, in Niger.
    const site = [
      [8.62413, 14.23698],
      [10.55971, 12.74245],
      [6.90912, 13.80943],
    ];
    await expect(read(zip(await bare('site', site)))).rejects.toThrow('site’s own grid');
    const { report } = await read(zip(await bare('degrees', [AT, [14.26, 46.52]])));
    expect(report.findings.join()).toContain('look like degrees');
  });

  test('finds the encoding of its text, unless the .cpg names it', async () => {
    const text = 'Мост через реку у старой мельницы';
    const files = await shapefile('coded', [point({ name: '#'.repeat(text.length) }, AT)]);
    iconv.encode(text, 'windows-1251').copy(files['coded.dbf'], files['coded.dbf'].indexOf('###'));
    const guessed = await read(zip(without(files, /cpg/)));
    expect(tagsOf(guessed)).toEqual([{ name: text }]);
    expect(guessed.report.findings.join()).toContain('windows-1251');
    const named = await read(zip({ ...files, 'coded.cpg': '1252' }));
    expect(named.notes[0].description).toMatch(/^Ìîñò/);
  });
});

test('asks where a drawing is, and reads a block as one point with its attributes', async () => {
  const at = [10, 442_700, 20, 5_151_200];
  const text = drawing(
    ...[0, 'SECTION', 2, 'HEADER', 9, '$DWGCODEPAGE', 3, 'ANSI_1250', 0, 'ENDSEC'],
    ...[0, 'SECTION', 2, 'BLOCKS', 0, 'BLOCK', 2, 'TREE', 0, 'CIRCLE', 40, 1, 0, 'ENDBLK'],
    ...[0, 'ENDSEC', 0, 'SECTION', 2, 'ENTITIES', 0, 'INSERT', 8, 'Trees', 66, 1, 2, 'TREE', ...at],
    ...[0, 'ATTRIB', ...at, 1, 'Bříza bílá', 2, 'KIND', 0, 'SEQEND'],
    ...[0, 'TEXT', 8, 'Labels', ...at, 1, 'Stra\\U+00DFe', 0, 'ENDSEC'],
  );
  const file = iconv.encode(text, 'windows-1250');
  await expect(read(file)).rejects.toMatchObject({ question: { need: 'crs' } });
  const result = await read(file, { crs: 'EPSG:25833' });
  expect(result.notes).toMatchObject([{ lat: 465_119_303 }, { description: 'Straße' }]);
  expect(tagsOf(result)[0]).toEqual({ layer: 'Trees', block: 'TREE', KIND: 'Bříza bílá' });
});

describe('refuses', () => {
  const many = Array.from({ length: 50 }, (_, n) => point({ n }, AT));

  test.each([
    ['GPKG', 'cut1.gpkg', 'cut1.gpkg'],
    ['ESRI Shapefile', 'cut2.shp', 'cut2.shp'],
    ['ESRI Shapefile', 'cut3.shp', 'cut3.dbf'],
    ['FlatGeobuf', 'cut4.fgb', 'cut4.fgb'],
    ['MapInfo File', 'cut5.mif', 'cut5.mid'],
    ['MapInfo File', 'cut6.mif', 'cut6.mif'],
    ['MapInfo File', 'cut7.tab', 'cut7.dat'],
    ['OpenFileGDB', 'cut8.gdb', 'cut8.gdb/a00000009.gdbtable'],
  ])('%s when %s is cut short in %s', async (driver, output, name) => {
    const files = await makeLayer(gdal, many, { output, driver });
    files[name] = files[name].subarray(0, files[name].length * 0.8);
    await expect(readFile(onDisk(files, output))).rejects.toMatchObject({
      name: 'FormatError',
      message: expect.stringMatching(/cut short|damaged/),
    });
  });

  test('a geodatabase with a damaged table, which GDAL lists as empty', async () => {
    const files = await makeLayer(gdal, many, { output: 'bad.gdb', driver: 'OpenFileGDB' });
    files['bad.gdb/a00000009.gdbtable'].fill(255, 40, 80);
    await expect(read(zip(files))).rejects.toThrow(/damaged[^/]*$/);
  });

  test.each([
    ['a sidecar by itself', { 'a.prj': 'GEOGCS["x"]' }, '“a.shp” is not beside it'],
    ['a drawing without its end', { 'a.dxf': '0\nSECTION\n2\nENTITIES\n' }, 'cut short'],
    ['a table without its data', { 'a.tab': '!table\n Type NATIVE' }, '“a.dat” is missing'],
    ['a scanned map', { 'a.tab': '!table\n Type "RASTER"' }, 'only refers to a picture'],
    ['an oversized archive', { a: zip({ 'a.gpkg': 'x' }, { size: 2e9 }) }, 'more than 1 GB'],
  ])('%s', async (_name, files, message) => {
    await expect(readFile(onDisk(files, Object.keys(files)[0]))).rejects.toThrow(message);
  });
});
