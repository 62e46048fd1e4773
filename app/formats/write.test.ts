import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordToEdit, type NoteRecord } from '../shared/exchange/record';
import { STATUS_ACTIONS, STATUSES } from '../shared/notes/note';
import { toTags } from '../shared/notes/tags';
import { cleanText } from '../shared/notes/text';
import { osn, osnNote, read, write } from './testing/files';

const optional = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined });
const awkward = fc.constantFrom(
  ...'\r\n\t &<>"\'\\\u0085\u2028\uFEFF',
  ']]>',
  '\r\n',
  '"crs"',
  '<hr/>',
  '&amp;',
);
const unit = fc.oneof(awkward, fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }));
const text = (minLength = 0) => fc.string({ unit, minLength }).map(cleanText);
const reserved = ['__proto__', 'description', 'Status', 'comments', 'cairn_id', 'tag:status', '7'];
const key = fc.oneof(
  text(1),
  fc.constantFrom(...reserved, 'id', 'crs', 'date_created', 'tags', 'name', 'cairn_format'),
);
const tags = (minLength = 0) => fc.array(fc.tuple(key, text(1)), { minLength }).map(toTags);
const attribution = {
  name: optional(text()),
  uid: optional(fc.maxSafeInteger()),
  at: optional(fc.integer({ min: -62_135_596_800_000, max: 253_402_300_799_999 })),
};
const event = fc.record({
  ...attribution,
  action: fc.constantFrom('commented' as const, ...STATUS_ACTIONS),
  text: text(),
  tags: optional(tags(1)),
  key: optional(fc.uuid()),
});
const record: fc.Arbitrary<NoteRecord> = fc.record({
  id: fc.uuid(),
  source: optional(fc.oneof(text(1), fc.constantFrom('osm:71', 'osm:007', 'osm:-1'))),
  status: fc.constantFrom(...STATUSES),
  description: text(),
  lat: fc.integer({ min: -9e8, max: 9e8 }),
  lon: fc.integer({ min: -18e8, max: 18e8 - 1 }),
  tags: tags(),
  opened: fc.record(attribution),
  events: fc.array(event, { maxLength: 4 }),
});

test.each(['osn', 'geojson', 'xml', 'gpx', 'kml'] as const)(
  '%s comes back with nothing lost',
  async (format) => {
    await fc.assert(
      fc.asyncProperty(fc.uniqueArray(record, { selector: ({ id }) => id }), async (records) => {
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
