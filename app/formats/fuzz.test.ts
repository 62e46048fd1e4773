import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FormatError } from './error';
import { FOREIGN_FILES } from './testing/documents';
import { osn, osnNote, read, write } from './testing/files';

const TAGGED = '<note lat="1" lon="2" closed_at="2020-01-01"><tag k="a" v="é"/></note>';
const { notes } = await read(osn(osnNote('Straße für 5 €'), TAGGED));
const files = Object.entries(FOREIGN_FILES);
for (const format of ['osn', 'geojson', 'xml', 'gpx', 'kml'])
  files.push([`exported ${format}`, await write(format, notes)]);

const insertion = fc.oneof(
  fc.uint8Array({ maxLength: 2 }),
  fc.constantFrom('-', '9', 'e999', ',', 'x', '"', '<a/>', '&#0;').map((text) => Buffer.from(text)),
);

test.each(files)('damaged %s gives valid notes or a message', async (_name, content) => {
  const original = Buffer.from(content);
  expect((await read(original, { shapes: true })).notes).not.toEqual([]);
  const cut = fc.constantFrom(0, 0, 1, 1, 2, 8, Infinity);
  await fc.assert(
    fc.asyncProperty(
      fc.noBias(fc.nat(original.length)),
      cut,
      insertion,
      async (at, length, added) => {
        const bytes = Buffer.concat([
          original.subarray(0, at),
          added,
          original.subarray(at + length),
        ]);
        await read(bytes, { shapes: true }).catch((error) => {
          if (!(error instanceof FormatError)) throw error;
        });
      },
    ),
    { seed: 2, numRuns: 200 },
  );
});
