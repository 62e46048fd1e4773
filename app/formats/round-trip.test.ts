import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test, vi, onTestFinished } from 'vitest';
import { recordToEdit } from '../shared/exchange/record';
import { EXPORT_FORMATS } from '../shared/exchange/report';
import { toTags } from '../shared/notes/tags';
import { newFolder, readFile } from './testing/files';
import { anyRecord } from './testing/records';
import { writeNotes } from './write';

/** Keys that a reader might take for a position, a column of its own, or each other. */
const KEYS = [
  ...'lat lon lng latitude longitude Latitude x y X Y N E N/S E/W easting northing'.split(' '),
  ...'zone datum crs epsg mgrs wkt WKT coordinates position ele geom geometry'.split(' '),
  ...'fid FID rowid ogc_fid OGR_STYLE id uuid name Name NAME name_1 tag:Name tag2:NAME'.split(' '),
  ...'descr Description date time photo cairn_version cairn_cut cairn_more_tags'.split(' '),
  ...['addr:street', 'addr:street:name', 'наименование', ' a ', 'a"b', 'a.b'],
];
const VALUES = [
  ...['0', '12', '-9999', '46.05', '14,5', '007', '1e3', '5100000', 'N', 'S', 'W', '33T', 'NAD27'],
  ...['POINT (1 2)', '46.1, 14.2', '2026-03-04', '09:15', 'true', '{"a":1}', '[1]', 'a.jpg'],
  'ž'.repeat(200),
];

const value = fc.oneof(
  fc.constantFrom(...VALUES).map((text) => () => text),
  fc.constantFrom(
    ({ lat }) => String(lat / 1e7),
    ({ lon }) => String(lon / 1e7),
    (_, index) => String(index + 1),
  ),
);
const isFilled = fc.oneof(
  fc.constant(() => true),
  fc.nat().map((chosen) => (index, count) => index === chosen % count),
  fc.constant((index) => index % 2 === 0),
);
const column = (key) => fc.record({ key, value, isFilled });
const columns = fc.oneof(
  fc.array(column(fc.constantFrom(...KEYS)), { maxLength: 6 }),
  fc.tuple(...KEYS.map((key) => column(fc.constant(key)))),
  // As after a swapped position has been put right.
  fc.constant([
    { key: 'lat', value: ({ lon }) => String(lon / 1e7), isFilled: () => true },
    { key: 'lon', value: ({ lat }) => String(lat / 1e7), isFilled: () => true },
  ]),
);
/** Near one another and within 90 degrees, as a survey's are, so that a swap would fit too. */
const nearby = (note) => ({ lat: 46e7 + (note.lat % 1e6), lon: 14e7 + (note.lon % 1e6) });

const files = fc
  .record({
    notes: fc.uniqueArray(anyRecord, {
      selector: ({ id }) => id,
      minLength: 1,
      maxLength: 24,
      size: 'max',
    }),
    columns,
    isSurvey: fc.boolean(),
    atOrigin: fc.nat(30),
  })
  .map(({ notes, columns, isSurvey, atOrigin }) =>
    notes.map((given, index) => {
      const note = { ...given, ...(isSurvey && nearby(given)) };
      if (index === atOrigin % (notes.length + 1)) Object.assign(note, { lat: 0, lon: 0 });
      const added = columns
        .filter(({ isFilled }) => isFilled(index, notes.length))
        .map(({ key, value }) => [key, value(note, index)]);
      return { ...note, tags: toTags([...note.tags, ...added]) };
    }),
  );

const stateOf = ({ id, source, status, description, lat, lon, tags }) => ({
  id,
  source,
  status,
  description,
  lat,
  lon,
  tags,
});

function asInGeoPackage(note) {
  const named = (event) => ({ ...event, name: event.name || undefined });
  return recordToEdit({ ...note, opened: named(note.opened), events: note.events.map(named) });
}

function asInShapefile(note) {
  const fit = (text) => {
    const characters = [...text.replace(/^ +| +$/g, '')];
    if (Buffer.byteLength(characters.join('')) <= 254) return characters.join('');
    while (Buffer.byteLength(characters.join('')) > 251) characters.pop();
    return `${characters.join('')}…`;
  };
  return stateOf({
    ...note,
    source: note.source && fit(note.source) === note.source ? note.source : undefined,
    description: fit(note.description),
    tags: note.tags.map(([key, text]) => [key, fit(text)]).filter(([, text]) => text !== ''),
  });
}

/** Where the manual promises less than everything. A format that is not named here keeps it all. */
const EXCEPTIONS = {
  csv: { kept: stateOf },
  xlsx: { kept: stateOf },
  // GDAL takes seconds to start.
  gpkg: { numRuns: 6, expected: asInGeoPackage },
  shp: { numRuns: 6, kept: stateOf, expected: asInShapefile, remark: /^The export cut / },
};

describe.each(EXPORT_FORMATS)('$name', ({ id: format, extensions }) => {
  const fileIn = (folder) => join(folder, `notes.${extensions[0]}`);

  test('gives back any notes with any keys', { timeout: 120_000 }, async () => {
    const { numRuns = 40, kept = recordToEdit, expected = kept, remark } = EXCEPTIONS[format] ?? {};
    await fc.assert(
      fc.asyncProperty(files, async (notes) => {
        const path = fileIn(newFolder());
        await writeNotes(path, format, Readable.from([notes]));
        const back = await readFile(path);
        expect(back.report.remarks.filter(({ reason }) => !remark?.test(reason))).toEqual([]);
        expect(back.notes.map(kept)).toEqual(notes.map(expected));
      }),
      { seed: 14, numRuns, endOnFailure: true },
    );
  });

  test.each(['fails', 'is cancelled after its last note'])(
    'leaves no file when it %s',
    async (ending) => {
      const [folder, scratch] = [newFolder(), newFolder()];
      for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, scratch);
      onTestFinished(() => void vi.unstubAllEnvs());
      const controller = new AbortController();
      async function* batches() {
        yield fc.sample(anyRecord, { seed: 1, numRuns: 3 });
        if (ending === 'fails') throw new Error('Broken');
        controller.abort();
      }
      const { signal } = controller;
      await expect(writeNotes(fileIn(folder), format, batches(), { signal })).rejects.toThrow();
      expect([...readdirSync(folder), ...readdirSync(scratch)]).toEqual([]);
    },
  );
});
