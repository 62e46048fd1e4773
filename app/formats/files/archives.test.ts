import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BZIP2_STREAMS, kml, placemark } from '../testing/documents';
import { osn, osnNote, read } from '../testing/files';
import { zip } from '../testing/zip';
import { unpack } from './unpack';

const NOTES = osn(osnNote('One'), osnNote('Two', 2));
const BZIP2 = Buffer.concat(BZIP2_STREAMS);
/** 40 MB of spaces. */
const BZIP2_BOMB = Buffer.from(
  'QlpoOTFBWSZTWdr0ra4BMl8QCMAAABAACCAAMMwJqmmgSlFbUBKUV4u5IpwoSG16VtcA',
  'base64',
);
const hex = (digits) => Buffer.from(digits.padEnd(64, '0'), 'hex');

test.each([
  ['gzip', gzipSync(NOTES)],
  ['gzip in two members', Buffer.concat([gzipSync(NOTES.slice(0, 5)), gzipSync(NOTES.slice(5))])],
  ['bzip2 in two streams', BZIP2],
  ['a zip made on a Mac', zip({ 'a/n.osn': NOTES, '__MACOSX/a/._n.osn': '\0', 'a/p.jpg': '' })],
])('unpacks %s', async (_name, bytes) => {
  expect((await read(bytes)).notes).toMatchObject([{ description: 'One' }, { description: 'Two' }]);
});

test('a KMZ gives the placemarks of all its documents, and follows no link', async () => {
  const link = (href) => `<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`;
  const doc = kml(link('layers/a.kml'), link('elsewhere.kml'));
  const { report } = await read(zip({ 'doc.kml': doc, 'layers\\a.kml': kml(placemark()) }));
  expect(report).toMatchObject({
    format: 'KMZ',
    notes: 1,
    remarks: [{ where: 'doc.kml, line 3' }],
  });
});

test.each([
  ['cut gzip', gzipSync(NOTES).subarray(0, -9), /gzip archive is cut short/],
  ['cut bzip2', BZIP2.subarray(0, -3), /bzip2 archive is cut short/],
  ['bzip2 cut between streams', BZIP2_STREAMS[0], /cut short at line 3/],
  ['a cut zip', zip({ 'doc.kml': kml() }).subarray(0, -30), /zip archive is cut short/],
  ['an empty zip', zip({}), /no file of a known kind/],
  ['a zip of several', zip({ 'a.gpx': '', 'b.gpx': '' }), /holds 2 files/],
  ['a locked zip', zip({ 'doc.kml': kml() }, { flags: 1 }), /password/],
  ['a zip bomb', zip({ 'doc.kml': kml() }, { size: 4e9 }), /200 times/],
  ['a zip that understates a size', zip({ 'doc.kml': kml() }, { size: 5 }), /damaged/],
  ['a PDF', '%PDF-1.7\na,b\n1,2', /a PDF/],
  ['a PNG', hex('89504e47'), /a picture.*Save it as a JPEG/],
  ['an old workbook', hex('d0cf11e0a1b11ae1'), /old Excel.*\.xlsx/],
  ['a database', 'SQLite format 3\0', /SQLite/],
  ['an empty shapefile', zip({ 'a.shp': '', 'a.dbf': '', 'readme.txt': '' }), /“a\.dbf” is cut/],
  ['a drawing', 'AC1032\0\0', /AutoCAD.*DXF/],
  ['a document', zip({ 'word/document.xml': '' }), /Word/],
])('refuses %s', async (_name, content, message) => {
  await expect(read(content)).rejects.toMatchObject({
    name: 'FormatError',
    message: expect.stringMatching(message),
  });
});

test('stops unpacking a bomb, whatever reads it', async () => {
  const bomb = Buffer.concat(Array(1000).fill(BZIP2_BOMB));
  async function drain() {
    for await (const chunk of unpack(Readable.from([bomb]), bomb)) expect(chunk[0]).toBe(0x20);
  }
  await expect(drain()).rejects.toThrow(/200 times/);
});
