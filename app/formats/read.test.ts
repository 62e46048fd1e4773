import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { IMPORT_EXTENSIONS } from '../shared/exchange/report';
import { FormatError } from './error';
import { READABLE_EXTENSIONS, readNotes } from './read';
import { collection, fileWith, osn, osnNote, point, read } from './testing/files';

const TEXT = 'Straße für 5 €';
const declared = (encoding: string, text = TEXT) =>
  `<?xml version="1.0" encoding="${encoding}"?>\n${osn(osnNote(text))}`;

test.each([
  ...['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'].flatMap((encoding) =>
    [true, false].flatMap((addBOM): [string, Buffer][] => [
      [`XML, ${encoding}, mark ${addBOM}`, iconv.encode(declared('UTF-8'), encoding, { addBOM })],
      [
        `JSON, ${encoding}, mark ${addBOM}`,
        iconv.encode(collection([point({ description: TEXT })]), encoding, { addBOM }),
      ],
    ]),
  ),
  ['Windows text labelled Latin-1', iconv.encode(declared('ISO-8859-1'), 'windows-1252')],
  ['a declared code page', iconv.encode(declared('windows-1250'), 'windows-1250')],
  ['UTF-8 under a stale label', Buffer.from(declared('ISO-8859-1'))],
  ['UTF-8 labelled UTF-16', Buffer.from(declared('UTF-16'))],
  ['blank lines before the declaration', Buffer.from(`\n\n${declared('UTF-8')}`)],
])('decodes %s', async (_name, bytes) => {
  expect((await read(bytes)).notes[0].description).toBe(TEXT);
});

test.each([0, 1, 2, 3])('keeps a character that spans two chunks (shift %i)', async (shift) => {
  const text = 'x'.repeat(shift) + '🪨'.repeat(20_000);
  expect((await read(osn(osnNote(text)))).notes[0].description).toBe(text);
  expect((await read(collection([point({ text })]))).notes[0].description).toBe(text);
});

test.each([
  ['an empty file', ' \n', /is empty/],
  ['binary data', Buffer.from([0x89, 0x50, 0, 0, 1, 2]), /binary/],
  ['prose', 'Dear team', /no known format/],
  ['other XML', '<!-- <osm-notes> --><html/>', /<html>/],
  ['other JSON', '{"name":"x"}', /not GeoJSON/],
  ['an unnamed code page', iconv.encode(declared('UTF-8'), 'win1252'), /line 3 is not UTF-8/],
  ['an unknown encoding', declared('x-runes'), /unknown encoding “x-runes”/],
  ['cut XML', osn(osnNote('a')).slice(0, 50), /cut short at line 2/],
  ['cut JSON', '{"features":[\n{"type":"Fea', /cut short at line 2/],
  ['damaged XML', osn('<note>', '</comment>'), /damaged at line 3/],
  ['damaged JSON', '{"features":[\n\n{,}]}', /damaged at line 3/],
  ['two JSON documents', `${collection([])}\n${collection([])}`, /follows the end.*line 2/],
  ['entities', `<!DOCTYPE a [<!ENTITY e "x">]>${osn(osnNote('&e;'))}`, /never expands/],
  ['deep XML', osn('<a>'.repeat(200)), /100 levels/],
  ['deep JSON', `{"a":${'['.repeat(200)}`, /100 levels/],
  ['an endless value', `<osm-notes a="${'x'.repeat(17e6)}`, /16 million/],
  ['entities in KML', `<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><kml>&e;</kml>`, /never expands/],
  ['an endless feature', `<kml><Placemark>${'<a/>'.repeat(2.1e6)}`, /100 MB/],
  ['a newer Notes API XML', '<osm cairn_format="2"/>', /newer Cairn/],
  ['a newer GPX', '<gpx><metadata><c:cairn_format>2</c:cairn_format>', /newer Cairn/],
  ['a newer KML', '<Document><ExtendedData><Data name="cairn_format">2</Data>', /newer Cairn/],
  ['a newer .osn', '<osm-notes cairn_format="2"/>', /newer Cairn/],
  ['a newer GeoJSON', collection([], { cairn_format: 2 }), /newer Cairn/],
])('refuses %s', async (_name, content, message) => {
  const error = await read(content).catch((caught: unknown) => caught);
  expect(error).toBeInstanceOf(FormatError);
  expect((error as Error).message).toMatch(message);
});

test('reads in batches, reports progress and can be cancelled', async () => {
  const path = fileWith(osn(...Array.from({ length: 3000 }, (_, i) => osnNote('a', i + 1))));
  const fractions: number[] = [];
  const sizes = [];
  for await (const batch of readNotes(path, { onProgress: (f) => fractions.push(f) }))
    sizes.push(batch.length);
  expect(sizes.length).toBeGreaterThan(2);
  expect(fractions).toEqual(fractions.toSorted());
  expect(fractions.at(-1)).toBe(1);

  const controller = new AbortController();
  const batches = readNotes(path, { signal: controller.signal })[Symbol.asyncIterator]();
  await batches.next();
  controller.abort();
  await expect(batches.next()).rejects.toMatchObject({ name: 'AbortError' });
});

test('asks for an unnamed code page, and takes the answer', async () => {
  const bytes = iconv.encode(collection([point({ description: 'Скамейка' })]), 'windows-1251');
  await expect(read(bytes)).rejects.toMatchObject({ question: { need: 'encoding' } });
  await expect(read(bytes, { encoding: 'runes' })).rejects.toThrow(/no encoding “runes”/);
  expect((await read(bytes, { encoding: 'windows-1251' })).notes[0].description).toBe('Скамейка');
});

test('the file dialog offers every kind that can be read', () => {
  expect(new Set(IMPORT_EXTENSIONS)).toEqual(new Set(READABLE_EXTENSIONS));
});
