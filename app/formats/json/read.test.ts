import { describe, expect, test } from 'vitest';
import { read } from '../testing/files';

const readJson = (value, options = {}) => read(JSON.stringify(value), options);
const HERE = { lat: 465e6, lon: 1425e5 };
const GATE = { name: 'Gate', lat: 46.5, lon: 14.25 };

describe('plain JSON', () => {
  test.each([
    ['a list', [GATE]],
    ['one object', { ...GATE, photos: [{ url: 'x' }] }],
    ['a list in a reply', { ok: true, errors: [{ code: 1 }], data: { stations: [GATE] } }],
    ['objects under their ids', { gates: { a: GATE, b: { ...GATE, lat: 46.6 } } }],
    ['a list of lists', [Object.keys(GATE), Object.values(GATE)]],
    ['a nested position', [{ name: 'Gate', geometry: { location: { lat: 46.5, lng: 14.25 } } }]],
    ['a geometry', [{ name: 'Gate', geometry: { type: 'Point', coordinates: [14.25, 46.5] } }]],
    ['Google’s units', [{ name: 'Gate', latitudeE7: 465e6, longitudeE7: 1425e5 }]],
    ['a type of its own', [{ type: 'point', ...GATE, features: ['lock'] }]],
  ])('reads %s', async (_name, value) => {
    const { notes, report } = await readJson(value);
    expect([notes[0], report.format]).toMatchObject([{ ...HERE, description: 'Gate' }, 'JSON']);
  });

  test('lines may have keys that the first lacks, and each skip is named', async () => {
    const lines = [GATE, { name: 'Lost' }, { ...GATE, list: [{ a: 1 }], width: '1.50' }];
    const { notes, report } = await read(lines.map((line) => JSON.stringify(line)).join('\n'));
    expect(Object.fromEntries(notes[1].tags)).toEqual({
      name: 'Gate',
      list: '[{"a":1}]',
      width: '1.50',
    });
    expect(report.remarks).toMatchObject([{ where: 'item 2', kind: 'skipped' }]);
  });

  test.each(['// Gates\n', 'var gates = '])('is not taken for a table after %j', async (start) => {
    await expect(read(start + JSON.stringify([GATE]))).rejects.toThrow('Remove all that stands');
  });

  test('asks what it would ask of a table', async () => {
    const list = [{ name: 'Gate', coordinates: [14.25, 46.5] }];
    await expect(readJson(list)).rejects.toMatchObject({ question: { need: 'axisOrder' } });
    expect((await readJson(list, { axisOrder: 'lon-lat' })).notes).toMatchObject([HERE]);
  });
});

describe('Esri JSON', () => {
  const at = (x, y, attributes = {}) => ({ attributes, geometry: { x, y } });
  const MERCATOR = at(1586302.7438, 5860839.8299);

  test('applies the spatial reference, wherever it stands', async () => {
    const spatialReference = { wkid: 102100 };
    const featureSet = { features: [MERCATOR], spatialReference };
    const own = { geometry: { ...MERCATOR.geometry, spatialReference } };
    for (const value of [featureSet, { layers: [{ featureSet }] }, [own]])
      expect((await readJson(value)).notes).toMatchObject([HERE]);
    await expect(readJson({ features: [MERCATOR] })).rejects.toMatchObject({
      question: { need: 'crs' },
    });
  });

  test('reads dates and global ids, and says what is missing', async () => {
    const GlobalID = '{0B1C2D3E-1111-4222-8333-444455556666}';
    const { notes, report } = await readJson({
      fields: [{ name: 'checked', type: 'esriFieldTypeDate' }],
      features: [
        at(14.25, 46.5, { GlobalID, checked: 86_400_000 }),
        at('NaN', 'NaN'),
        { attributes: {} },
      ],
      exceededTransferLimit: true,
    });
    expect(notes[0].source).toBe('uuid:0b1c2d3e-1111-4222-8333-444455556666');
    expect(notes[0].tags).toContainEqual(['checked', '1970-01-02T00:00:00Z']);
    expect([report.skipped, report.findings.join()]).toEqual([
      2,
      expect.stringContaining('more features'),
    ]);
  });

  test('an area’s centre is in its largest outline', async () => {
    const square = (from, to) => [
      [from, from],
      [from, to],
      [to, to],
      [to, from],
      [from, from],
    ];
    const features = [{ geometry: { rings: [square(1, 2), square(4, 8)] } }];
    expect((await readJson({ features }, { shapes: true })).notes).toMatchObject([{ lat: 6e7 }]);
  });
});
