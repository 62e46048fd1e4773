import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordToEdit } from '../shared/exchange/record';
import { osn, osnNote, point, read, write } from './testing/files';
import { anyRecord } from './testing/records';

test.each(['osn', 'geojson', 'xml', 'gpx', 'kml'] as const)(
  '%s comes back with nothing lost',
  async (format) => {
    await fc.assert(
      fc.asyncProperty(fc.uniqueArray(anyRecord, { selector: ({ id }) => id }), async (records) => {
        const exported = await write(format, records);
        const { notes, report } = await read(exported);
        expect(report.remarks).toEqual([]);
        expect(notes.map(recordToEdit)).toEqual(records.map(recordToEdit));
        expect(await write(format, notes)).toBe(exported);
      }),
      { seed: 2, numRuns: 60 },
    );
  },
);

test('.osn gives JOSM an id and a time everywhere, and tags before text', async () => {
  const tagged = '<comment action="commented"><tag k="a" v="b"/>Seen</comment>';
  const { notes } = await read(osn(osnNote('a', 71), `<note lat="1" lon="2">${tagged}</note>`));
  const written = await write('osn', notes);
  expect(written.match(/(?<=<note id=")[^"]+/g)).toEqual(['71', '-2']);
  expect(written.match(/<comment action="\w+" timestamp="1970/g)).toHaveLength(3);
  expect(written).toContain('<tag k="a" v="b"/>Seen</comment>');
});

test('GeoJSON has tags as columns, and the close that the source left out', async () => {
  const body = '<tag k="amenity" v="bench"/><tag k="status" v="bent"/>';
  const { notes } = await read(osn(`<note lat="1" lon="2" closed_at="2020-01-02">${body}</note>`));
  expect(JSON.parse(await write('geojson', notes)).features).toMatchObject([
    {
      geometry: { type: 'Point', coordinates: [2, 1] },
      properties: {
        status: 'closed',
        amenity: 'bench',
        'tag:status': 'bent',
        comments: [{ action: 'closed', date: '2020-01-02T00:00:00Z' }],
      },
    },
  ]);
});

test('a GeoPackage that a GIS saved as GeoJSON gains no tags from its own columns', async () => {
  const own = { fid: 1, cairn_id: null, cairn_version: '3', cairn_format: 1 };
  const { notes } = await read(JSON.stringify(point({ ...own, 'tag2:NAME': 'a' })));
  expect(notes[0].tags).toEqual([['NAME', 'a']]);
});
