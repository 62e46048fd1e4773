import { expect, test } from 'vitest';
import { collection, osn, osnNote, point, read } from '../testing/files';

const crs = (name: string) => ({ crs: { type: 'name', properties: { name } } });
const idsOf = async (...features: object[]) =>
  (await read(collection(features))).notes.map(({ id }) => id);

test.each([point(null), point().geometry, { features: [point()], type: 'FeatureCollection' }])(
  'reads %j',
  async (root) => {
    expect((await read(JSON.stringify(root))).notes).toMatchObject([{ lat: 1e7, lon: 2e7 }]);
  },
);

test('properties become tags as they were typed', async () => {
  const { notes, report } = await read(`{"type":"Feature","id":4,"properties":{"Note":"Bent",
    "a":1.50,"b":12345678901234567890,"c":[1.0,{"x":null}],"d":null,"__proto__":0,"__proto__":true},
    "geometry":{"type":"Point","coordinates":[2,1,312.5]}}`);
  expect(notes[0].description).toBe('Bent');
  expect(notes[0].tags.map((tag) => tag.join('='))).toEqual([
    '__proto__=true',
    'a=1.50',
    'b=12345678901234567890',
    'c=[1.0,{"x":null}]',
    'ele=312.5',
    'id=4',
  ]);
  expect(report.remarks).toMatchObject([
    { where: 'line 2', reason: expect.stringContaining('twice') },
  ]);
});

test('counts shapes, and skips what has no place', async () => {
  const line = { type: 'Feature', geometry: { type: 'LineString', coordinates: [] } };
  const features = [line, { geometry: null }, point({}, []), point({}, [-199, 2]), point()];
  const { report } = await read(collection(features));
  expect(report).toMatchObject({ notes: 1, shapes: 1, skipped: 3 });
  expect(report.remarks[0].where).toBe('feature 2 (line 1)');
});

test('only a global id is an identity', async () => {
  const [a, b] = [point({ name: 'a' }), point({ name: 'b' })];
  expect(await idsOf({ ...a, id: 1 })).not.toEqual(await idsOf({ ...b, id: 1 }));
  expect(await idsOf({ ...a, id: 1 })).toEqual(await idsOf({ ...a, id: 2 }));
  expect(await idsOf({ ...a, id: 'node/1' })).toEqual(await idsOf(point({ '@id': 'node/1' })));
  expect(new Set(await idsOf(a, a, a)).size).toBe(3);
});

test('the Notes API gives threads, under the ids they have in .osn', async () => {
  const date = '2026-03-04 09:15:00 UTC';
  const comments = [
    { date, action: 'opened', text: 'Bench gone', user: 'Mira', uid: 5 },
    { date, action: 'closed', text: 'Done' },
  ];
  const properties = { id: 71, url: 'x', date_created: date, status: 'closed', comments };
  expect(
    (await read(collection([point({ ...properties, tags: { a: 'b' } })]))).notes,
  ).toMatchObject([
    {
      id: (await read(osn(osnNote('', 71)))).notes[0].id,
      status: 'closed',
      description: 'Bench gone',
      tags: [['a', 'b']],
      opened: { name: 'Mira', uid: 5, at: Date.UTC(2026, 2, 4, 9, 15) },
      events: [{ action: 'closed', text: 'Done' }],
    },
  ]);
});

test('an export that a GIS has flattened and added to keeps its threads', async () => {
  const comments = JSON.stringify([{ action: 'commented', text: 'Seen', uid: 5 }]);
  const cairn_id = '00000000-0000-4000-8000-000000000001';
  const added = point({ cairn_id: null, description: 'New', status: null, comments: null });
  expect((await read(collection([point({ cairn_id, comments }), added]))).notes).toMatchObject([
    { id: cairn_id, events: [{ text: 'Seen', uid: 5 }] },
    { description: 'New', status: 'open', events: [] },
  ]);
});

test.each([
  ['urn:ogc:def:crs:EPSG::32633', [500_000, 0], { lat: 0, lon: 15e7 }],
  ['EPSG:32601', [500_000, 0], { lat: 0, lon: -177e7 }],
  ['http://www.opengis.net/def/crs/EPSG/0/32733', [500_000, 1e7], { lat: 0, lon: 15e7 }],
  ['EPSG:3857', [10018754.171, 5621521.486], { lat: 45e7, lon: 90e7 }],
  ['urn:ogc:def:crs:OGC:1.3:CRS84', [2, 1], { lat: 1e7, lon: 2e7 }],
])('applies %s, named after the features', async (name, coordinates, position) => {
  const { notes } = await read(collection([point({}, coordinates)], crs(name)));
  expect(notes).toMatchObject([position]);
});

test('refuses positions that it cannot place', async () => {
  const metres = [point({}, [515638.2, 5370830.3])];
  await expect(read(collection(metres))).rejects.toThrow(/not degrees \(515638.2/);
  await expect(read(collection(metres, crs('EPSG:99999')))).rejects.toThrow(/“EPSG:99999”/);
  await expect(read(collection([point()], crs('EPSG:25832')))).rejects.toThrow(/like degrees/);
});

test('an OSM note id that a table tool wrote as 71.0 is still 71', async () => {
  const text = collection([point({ id: 71, date_created: '2026-03-04', comments: [] })]);
  expect((await read(text.replace('71', '71.0'))).notes[0].source).toBe('osm:71');
});

test.each(['', '\x1e'])('reads one feature a line, after %j', async (separator) => {
  const lines = [point({ name: 'a' }), { geometry: null, type: 'Feature' }, point({ name: 'b' })];
  const text = lines.map((line) => `${separator}${JSON.stringify(line)}\r\n`).join('');
  expect((await read(text)).report).toMatchObject({
    format: 'GeoJSON by lines',
    notes: 2,
    remarks: [{ where: 'feature 2 (line 2)' }],
  });
  await expect(read(text.slice(0, -9))).rejects.toThrow(/cut short at line 3/);
});

test('a uMap gives its layers’ features, and not its centre', async () => {
  const features = [point({ name: 'Well', _umap_options: { color: 'Red' } }, [4, 3])];
  const layers = [{ features, _umap_options: { name: 'Water' } }];
  const { notes } = await read(
    JSON.stringify({ geometry: point().geometry, layers, type: 'umap' }),
  );
  expect(notes).toMatchObject([
    {
      lat: 3e7,
      tags: [
        ['folder', 'Water'],
        ['name', 'Well'],
      ],
    },
  ]);
});

test('asks for a CRS, and the answer also overrides the file’s', async () => {
  const metres = [point({}, [500_000, 0])];
  await expect(read(collection(metres))).rejects.toMatchObject({ question: { need: 'crs' } });
  for (const members of [{}, crs('EPSG:32601')]) {
    const { notes, report } = await read(collection(metres, members), { crs: 'EPSG:25833' });
    expect([notes[0].lon, report.crs]).toEqual([15e7, 'EPSG:25833']);
  }
});

test.each([
  ['off the globe', [point({}, [35, 139]), point({}, [35, 80])], 139e7],
  ['against its own fields', [point({ Lat: 35, Lon: 14 }, [35, 14])], 14e7],
])('asks about a position that is swapped: %s', async (_name, features, lon) => {
  const file = collection(features);
  await expect(read(file)).rejects.toMatchObject({ question: { need: 'axisOrder' } });
  expect((await read(file, { axisOrder: 'lat-lon' })).notes[0]).toMatchObject({ lat: 35e7, lon });
  expect((await read(file, { axisOrder: 'lon-lat' })).report.findings[0]).toMatch(/look swapped/);
});

test('asks about projected numbers that fit their grid only the other way round', async () => {
  const file = collection([point({}, [5_800_000, 500_000])], crs('EPSG:25833'));
  await expect(read(file)).rejects.toMatchObject({ question: { need: 'axisOrder' } });
  expect((await read(file, { axisOrder: 'lat-lon' })).notes).toMatchObject([{ lon: 15e7 }]);
});

test.each([0, 1, 2, 3, 4])(
  'Python’s NaN is no value, at the end of a chunk too (%i)',
  async (shift) => {
    const start = '{"geometry":{"type":"Point","coordinates":[2,1]},"properties":{"a":"b: NaN","c"';
    const { notes, report } = await read(`${start.padEnd(65_536 - shift)}: NaN,"d":-Infinity}}`);
    expect([notes[0].tags, report.repaired]).toEqual([[['a', 'b: NaN']], 2]);
  },
);

test('asks when the points do not fit the named system, and takes the answer', async () => {
  const asked = (name, coordinates, options) =>
    read(collection([point({}, coordinates)], crs(name)), options).catch((error) => error);
  expect(await asked('EPSG:3857', [14.2, 46.5])).toMatchObject({
    message: expect.stringContaining('looks like degrees'),
    question: { need: 'crs' },
  });
  expect((await asked('EPSG:4267', [500_000, 4e6])).message).toContain('not degrees');
  expect((await asked('EPSG:21781', [200_000, 600_000])).question.need).toBe('axisOrder');
  const far = [500_000, 5_300_000];
  expect(await asked('EPSG:27700', far)).toMatchObject({
    message: expect.stringContaining('far outside the area of EPSG:27700'),
    question: { need: 'crs' },
  });
  const { report } = await asked('EPSG:27700', far, { crs: 'EPSG:27700' });
  expect(report.findings.join()).toMatch(/No shift.*far outside/);
  const site = { crs: '+proj=tmerc +lat_0=46 +lon_0=14 +datum=WGS84' };
  expect((await asked('EPSG:3857', [0, 0], site)).notes).toMatchObject([{ lat: 46e7, lon: 14e7 }]);
});

test('keeps the order of features in several systems, shapes among them', async () => {
  const own = (name, coordinates) => ({ ...point({}, coordinates), ...crs(name) });
  const coordinates = [
    [400_000, 0],
    [600_000, 0],
  ];
  const line = { type: 'Feature', geometry: { type: 'LineString', coordinates }, ...crs('32631') };
  const features = [
    own('32633', [500_000, 0]),
    point({}, [2, 1]),
    line,
    own('32632', [500_000, 0]),
  ];
  const { notes } = await read(collection(features), { shapes: true });
  expect(notes.map(({ lon }) => lon / 1e7)).toEqual([15, 2, 3, 9]);
});
