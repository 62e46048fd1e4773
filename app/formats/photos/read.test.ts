import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { fileWith, newFolder, read, readFile } from '../testing/files';
import { gpsAt, jpeg, takenAt, trackOf } from '../testing/jpeg';
import { zip } from '../testing/zip';
import { PhotoFolder } from './folder';

const utc = (clock) => Date.parse(`2026-03-04T${clock}Z`);
const HERE = gpsAt(46.5, 14.25);
const gpsTime = (...clock) => ({ 7: clock, 0x1d: '2026:03:04' });
const xmpPlace = 'exif:GPSLatitude="12,30.0S" exif:GPSLongitude="45,15,36W">';
const shotAt = (clock) => jpeg({ exif: takenAt(clock) });

afterEach(() => vi.unstubAllEnvs());

function folderWith(files) {
  const folder = newFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

test.each([false, true])('a photo is a note with its facts (big-endian: %s)', async (bigEndian) => {
  const photo = jpeg({
    bigEndian,
    ifd0: { 0x10e: 'Bent sign', 0x10f: 'NIKON CORPORATION', 0x110: 'NIKON D7', 0x13b: 'Mira' },
    exif: { ...takenAt('11:15:00'), 0x9011: '+02:00', 0x9291: '25' },
    gps: { ...gpsAt(-31.5, -70.25), 5: Buffer.of(1), 6: [12.5], 0x10: 'M', 0x11: [46.5] },
  });
  const photos = new PhotoFolder(newFolder());
  const [note] = (await read(photo, { photos })).notes;
  expect(note).toMatchObject({
    description: 'Bent sign',
    lat: -315e6,
    lon: -7025e5,
    opened: { name: 'Mira', at: utc('09:15:00.250') },
  });
  expect(Object.fromEntries(note.tags)).toEqual({
    camera: 'NIKON D7',
    direction: '46.5',
    'direction:north': 'magnetic',
    ele: '-12.5',
    file: 'input',
  });
  expect(await photos.read(note.photos[0][0])).toEqual(photo);
  const renamed = await readFile(folderWith({ 'other.jpg': photo }), { timeZone: '+5' });
  expect(renamed.notes[0].id).toBe(note.id);
});

test.each([
  ['unused seconds', { gps: { ...HERE, 2: [46, 30, [0, 0]] } }, [46.5, 14.25]],
  ['XMP alone', { xmp: xmpPlace }, [-12.5, -45.26]],
  ['XMP beside zeros', { gps: gpsAt(0, 0), xmp: xmpPlace }, [-12.5, -45.26]],
  ['a drone', { xmp: 'drone-dji:GpsLatitude="+1.5" drone-dji:GpsLongtitude="-0.5">' }, [1.5, -0.5]],
  ['the equator', { gps: gpsAt(0, 9) }, [0, 9]],
  ['no hemisphere', { gps: { 2: HERE[2], 4: HERE[4] } }, [46.5, 14.25], /north and east/],
  ['another datum', { gps: { ...HERE, 0x12: 'TOKYO' } }, [46.5, 14.25], /TOKYO/],
  [
    'an old fix',
    { exif: takenAt('23:00:00'), gps: { ...HERE, ...gpsTime(1, 0, 0) } },
    [46.5, 14.25],
    /22 h older/,
  ],
  ['no GPS block', {}, null, /has no position.*no time/],
  ['zeros', { gps: gpsAt(0, 0) }, null, /blank/],
  ['0/0', { gps: { ...HERE, 2: [[0, 0]], 4: [[0, 0]] } }, null, /blank/],
  ['a void fix', { gps: { ...HERE, 9: 'V' } }, null, /no GPS fix/],
  ['nonsense', { gps: gpsAt(95, 9) }, null, /not on the globe/],
])('the position with %s', async (_name, parts, place, remark = undefined) => {
  const { notes, report } = await read(jpeg(parts));
  expect(notes.map(({ lat, lon }) => [lat / 1e7, lon / 1e7])).toEqual(place ? [place] : []);
  expect(report.remarks.map(({ reason }) => reason)).toEqual(
    remark ? [expect.stringMatching(remark)] : [],
  );
});

const unicode = Buffer.from('Žleb', 'utf16le');
test.each([
  [{ ifd0: { 0x10e: 'OLYMPUS DIGITAL CAMERA   ' } }, 'input'],
  [{ exif: { 0x9286: Buffer.from('ASCII\0\0\0filter: 0; intensity: 0.0;') } }, 'input'],
  [{ exif: { 0x9286: Buffer.concat([Buffer.from('UNICODE\0'), unicode]) } }, 'Žleb'],
  [
    { exif: { 0x9286: Buffer.concat([Buffer.from('UNICODE\0'), unicode]).subarray(0, 8) } },
    'input',
  ],
  [{ ifd0: { 0x9c9b: unicode, 0x10e: 'Blocked' } }, 'Žleb\nBlocked'],
  [
    {
      xmp: '><dc:description><rdf:Alt><rdf:li xml:lang="x-default">A &amp; B</rdf:li></rdf:Alt></dc:description>',
    },
    'A & B',
  ],
])('only a person’s words become the description (%#)', async (parts, description) => {
  expect((await read(jpeg({ ...parts, gps: HERE }))).notes).toMatchObject([{ description }]);
});

test('a cut file is kept with a remark if its position is left, and skipped if not', async () => {
  const whole = jpeg({ gps: HERE });
  const remarks = (kind) => [{ kind, reason: expect.stringContaining('cut short') }];
  expect((await read(whole.subarray(0, -5))).report).toMatchObject({
    notes: 1,
    remarks: remarks('repaired'),
  });
  expect((await read(whole.subarray(0, 30))).report).toMatchObject({
    notes: 0,
    remarks: remarks('skipped'),
  });
});

test('damage gives a valid note or a remark', async () => {
  const whole = jpeg({
    ifd0: { 0x10e: 'Sign' },
    exif: takenAt('10:00:00'),
    gps: { ...HERE, ...gpsTime(9, 0, 0) },
    xmp: xmpPlace,
  });
  const place = fc.noBias(fc.integer({ min: 3, max: whole.length - 1 }));
  await fc.assert(
    fc.asyncProperty(place, fc.constantFrom(0, 1, 5, 12, 0x39, 0x7f, 0xff), async (at, byte) => {
      const { report } = await read(Buffer.from(whole).fill(byte, at, at + 1));
      expect(report.notes + report.skipped).toBe(1);
    }),
    { seed: 7, numRuns: 150 },
  );
});

test('a folder and a zip are read alike, and account for every file', async () => {
  const files = {
    'a/1.JPG': jpeg({ gps: HERE }),
    'a/._1.JPG': 'x',
    'b/2.jpg': shotAt('09:01:00'),
    'b/copy.jpg': jpeg({ gps: HERE }),
    'c.heic': Buffer.from('000000186674797068656963', 'hex'),
    'clip.mp4': 'x',
    'walk.gpx': trackOf([
      ['09:00:00', 1, 2],
      ['09:02:00', 3, 2],
    ]),
  };
  const { notes, report } = await readFile(folderWith(files), { timeZone: 'UTC' });
  expect(notes).toMatchObject([{ description: '1.JPG' }, { description: '2.jpg', lat: 2e7 }]);
  expect(report).toMatchObject({
    album: { estimated: 1, unplaced: 0, tracks: ['walk.gpx'] },
    findings: expect.arrayContaining(['1 other file was left out.']),
    remarks: [
      { where: 'c.heic', reason: expect.stringContaining('HEIC') },
      { where: 'b/copy.jpg', reason: 'It is the same picture as “a/1.JPG”.' },
    ],
  });
  expect(await read(zip(files), { timeZone: 'UTC' })).toEqual({ notes, report });
  await expect(readFile(folderWith({ 'a.txt': '' }))).rejects.toThrow('no photos');
});

describe('along a track', () => {
  const tracks = [
    fileWith(
      trackOf(
        [
          ['09:00:00', 10, 179.9],
          ['09:04:00', 14, -179.7],
          ['09:30:00', 15, -179],
        ],
        [['09:31:00', 16, -179]],
      ),
    ),
  ];

  test.each([
    ['09:00:00', [10, 179.9]],
    ['09:00:30', [10.5, 179.95]],
    ['09:03:00', [13, -179.8]],
    ['08:59:59', /1 s before the track begins/],
    ['09:10:00', /gap/],
    ['09:30:30', /gap/],
    ['11:36:00', /2 h 5 min after the track ends/],
  ])('at %s', async (clock, outcome) => {
    const { notes, report } = await read(shotAt(clock), { tracks, timeZone: 'UTC' });
    if (outcome instanceof RegExp) return expect(report.remarks[0].reason).toMatch(outcome);
    expect([notes[0].lat / 1e7, notes[0].lon / 1e7]).toEqual(outcome);
    expect(notes[0].tags).toContainEqual(['position', 'estimated']);
  });

  test('the user’s zone and clock error count', async () => {
    const options = { tracks, timeZone: 'Europe/Berlin', clockAhead: -90 };
    expect((await read(shotAt('09:59:30'), options)).notes).toMatchObject([
      { lat: 11e7, opened: { at: utc('09:01:00') } },
    ]);
  });

  test('a photo with GPS time sets the clock for the others', async () => {
    const first = jpeg({ exif: takenAt('14:00:40'), gps: { ...HERE, ...gpsTime(8, 30, 0) } });
    const folder = folderWith({ '1.jpg': first, '2.jpg': shotAt('14:32:40') });
    const { notes, report } = await readFile(folder, { tracks });
    expect(notes).toMatchObject([{ lat: 465e6, opened: { at: utc('08:30:00') } }, { lat: 12e7 }]);
    expect(report.findings[0]).toContain('on UTC+05:30 and 40 s fast');
  });

  test('else the likely zone that fits is taken, and said', async () => {
    vi.stubEnv('TZ', 'UTC');
    const { notes, report } = await read(shotAt('22:02:00'), { tracks });
    expect(notes).toMatchObject([{ lat: 12e7 }]);
    expect(report.findings[0]).toContain('on UTC+13:00, which puts the most photos on the track');
    expect((await read(shotAt('14:02:00'), { tracks })).report.album.unplaced).toBe(1);
  });

  test('a track without times is refused', async () => {
    const plan = fileWith('<gpx><trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>');
    await expect(read(shotAt('09:00:00'), { tracks: [plan] })).rejects.toThrow('with times');
  });
});
