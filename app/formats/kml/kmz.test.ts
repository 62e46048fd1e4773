import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { PhotoFolder } from '../photos/folder';
import { hashOf } from '../photos/identify';
import { gpx, kml, placemark } from '../testing/documents';
import { newFolder, read, readFile } from '../testing/files';
import { jpeg } from '../testing/jpeg';
import { zip } from '../testing/zip';
import { writeNotes } from '../write';

const [A, B] = ['a', 'b'].map((text) => jpeg({ ifd0: { 0x10e: text } }));
const newPhotos = () => new PhotoFolder(newFolder());
const hashes = ({ photos = [] }) => photos.map(([hash]) => hash);
const described = (html) => placemark(`<description><![CDATA[${html}]]></description>`);
const extended = (xml) => placemark(`<ExtendedData>${xml}</ExtendedData>`);
const FILES = { 'files/Café 1.jpg': A, 'files/icon.jpg': B, 'files/memo.m4a': 'sound' };

test.each([
  described('<img src="files/Caf%C3%A9%201.jpg"><a href="./FILES/café 1.jpg">big</a>'),
  described('<a href="file:///sdcard/DCIM/Café 1.jpg">photo</a>'),
  described(`<img src="data:image/jpeg;base64,${A.toString('base64')}">`),
  extended('<lc:attachment>files\\Café 1.jpg</lc:attachment>'),
  extended('<Data name="photos"><value>x.doc; Café 1.jpg</value></Data>'),
  extended(
    '<SchemaData><SimpleData name="p">&lt;img src="files/Café 1.jpg"></SimpleData></SchemaData>',
  ),
  '<PhotoOverlay><Camera><longitude>2</longitude><latitude>1</latitude></Camera><Icon><href>files/Café 1.jpg</href></Icon></PhotoOverlay>',
])('a picture becomes the note’s photo, and leaves its id alone (%#)', async (feature) => {
  const icon = '<Style><IconStyle><Icon><href>files/icon.jpg</href></Icon></IconStyle></Style>';
  const file = zip({ 'doc.kml': kml(feature.replace('<Point>', `${icon}<Point>`)), ...FILES });
  const { notes, report } = await read(file, { photos: newPhotos() });
  expect(notes.map(hashes)).toEqual([[hashOf(A)]]);
  expect(report).toMatchObject({ photos: 1, remarks: [] });
  expect((await read(file)).notes).toEqual([{ ...notes[0], photos: undefined }]);
});

test('what is no picture, or not in the archive, is reported and not fetched', async () => {
  const html =
    '<a href="files/memo.m4a">m</a><img src="../../x.jpg"><img src="http://127.0.0.1:9/y.jpg">';
  const { report } = await read(zip({ 'doc.kml': kml(described(html)), ...FILES }), {
    photos: newPhotos(),
  });
  expect(report).toMatchObject({
    notes: 1,
    photos: 0,
    remarks: [
      { reason: expect.stringContaining('“memo.m4a” is not a JPEG') },
      { reason: expect.stringContaining('“x.jpg” is not in the archive') },
    ],
    findings: [expect.stringContaining('on the web'), expect.stringContaining('2 files')],
  });
});

test('waypoints get the pictures that were zipped with them', async () => {
  const waypoints = gpx('<wpt lat="1" lon="2"><link href="1.jpg"/></wpt>');
  const file = zip({ 'day/w.gpx': waypoints, 'day/1.jpg': A, '1.jpg': B });
  expect((await read(file, { photos: newPhotos() })).notes.map(hashes)).toEqual([[hashOf(A)]]);
});

test('pictures that only together are a bomb are refused', async () => {
  const blank = Buffer.alloc(33e6);
  const file = zip({
    'doc.kml': kml(described('<img src="1.jpg"><img src="2.jpg">')),
    '1.jpg': blank,
    '2.jpg': blank,
  });
  await expect(read(file, { photos: newPhotos() })).rejects.toThrow('200 times');
});

const note = (number, photos) => ({
  id: `00000000-0000-4000-8000-00000000000${number}`,
  status: 'open',
  description: 'Gate <img src="x.jpg"><hr/>',
  lat: 1,
  lon: 2,
  tags: [['shown', '<img src="y.jpg">']],
  opened: {},
  events: [],
  photos,
});

test('an export comes back whole, with each picture in it once', async () => {
  const photos = newPhotos();
  const large = Buffer.concat([B, createHash('shake256', { outputLength: 300_000 }).digest()]);
  const both = [await photos.add(A), await photos.add(large)].sort();
  const records = [note(1, both), note(2, both.slice(1)), note(3, undefined)];
  const [first, second] = [join(newFolder(), '1.kmz'), join(newFolder(), '2.kmz')];
  await writeNotes(first, 'kmz', Readable.from([records]), { photos });
  const elsewhere = newPhotos();
  const { notes, report } = await readFile(first, { photos: elsewhere });
  expect(notes.map((one) => ({ photos: undefined, ...one }))).toMatchObject(records);
  expect(report).toMatchObject({ photos: 2, remarks: [], findings: [] });
  await writeNotes(second, 'kmz', Readable.from([notes]), { photos: elsewhere });
  expect(readFileSync(second).equals(readFileSync(first))).toBe(true);
  expect(readFileSync(first).length).toBeLessThan(large.length + 5000);
});

test.each([
  ['kmz', 1],
  ['kml', 2],
])('%s counts the photos that it lacks', async (format, count) => {
  const [photos, onPhotosLeftOut] = [newPhotos(), vi.fn()];
  const records = [note(1, [await photos.add(A), [hashOf(B), 'image/jpeg']].sort())];
  await writeNotes(join(newFolder(), 'out'), format, Readable.from([records]), {
    photos,
    onPhotosLeftOut,
  });
  expect(onPhotosLeftOut.mock.calls).toEqual([[count]]);
});

test('a failure on the way leaves no file', async () => {
  const folder = newFolder();
  async function* batches() {
    yield [note(1, undefined)];
    throw new Error('Gone');
  }
  await expect(writeNotes(join(folder, 'out.kmz'), 'kmz', batches())).rejects.toThrow('Gone');
  expect(readdirSync(folder)).toEqual([]);
});
