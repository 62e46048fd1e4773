import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { fromDegrees } from '../../../shared/notes/position';
import { FormatError } from '../../error';
import { read, readFile } from '../../testing/files';
import { refusal } from '../testing/tables';

const CLEAN = 'lat,lon,description,ref\n46.5,-14.25,"Gate, locked",007\n47.5,15.25,Stile,008\n';
const ROWS = '46,5;-14,25;Gate, locked;007\r\n47,5;15,25;Stile;008\r\n';
const GERMAN = `Breite;Länge;Beschreibung;ref\r\n${ROWS}`;

test.each([
  ['semicolons and decimal commas', GERMAN],
  ['a code page', iconv.encode(GERMAN, 'windows-1252')],
  ['UTF-16 with tabs', iconv.encode(GERMAN.replaceAll(';', '\t'), 'utf-16le', { addBOM: true })],
  ['a sep= line', `\uFEFFsep=|\r\n${GERMAN.replaceAll(';', '|')}`],
  ['CR alone', CLEAN.replaceAll('\n', '\r')],
  ['titles and a footer', `Wells, by lat and long\nExported,2026\n\n${CLEAN}\n,,,\nTotal,2`],
  ['a row of sums', `${CLEAN}94,1,Total,15`],
  [
    'spaces',
    CLEAN.replace(/,(?! )/g, ', ')
      .replace('46.5', '\u00a046.5 ')
      .replace('-', '−'),
  ],
  ['a row of units', CLEAN.replace('ref\n', 'ref\ndeg,deg,,\n')],
  ['Russian headers', `Широта;Долгота;Описание;ref\n${ROWS}`],
  ['Chinese headers', `纬度（°）;经度（°）;描述;ref\n${ROWS}`],
  ['Korean headers', `위도;경도;설명;ref\n${ROWS}`],
  ['camel case', `decimalLatitude;decimalLongitude;DESCRIPTION;ref\n${ROWS}`],
])('reads %s like a clean file', async (_name, content) => {
  const { notes } = await read(CLEAN);
  expect(notes[0]).toMatchObject({ ...fromDegrees(46.5, -14.25), tags: [['ref', '007']] });
  expect((await read(content)).notes).toEqual(notes);
});

test.each([
  ['X;Y', '-14.25;46.5'],
  ['lat;lon', `46°30'N;14°15'0"W`],
  ['lat;lon', '14.25 W;46.5 N'],
  ['lat;N/S;lon;E/W', '46.5;N;14.25;W'],
  ['Latitude (N);Longitude (W)', '46.5;14.25'],
  ['a;b', '46°30′N;14°15′W'],
  ['where;a', 'N 46° 30.000 W 014° 15.000;x'],
  ['where;a', '46.5 -14.25 310.0 4.5;x'],
  ['where;a', 'geo:46.5,-14.25?z=19;x'],
  ['lat/lon;a', '46.5, -14.25;x'],
  ['"lon,lat";a', '[-14.25, 46.5];x'],
  ['WKT', 'Point Z (-14.25 46.5 3)'],
  ['g,a', 'SRID=4326;POINT(-14.25 46.5 3),x'],
  ['g\ta', '"{""type"":""Point"",""coordinates"":[-14.25,46.5]}"\tx'],
  ['Breite;Länge;lat;lon', '2;3;46.5;-14.25'],
])('finds the position under %s in %s', async (header, cells) => {
  const { notes } = await read(`${header}\n${cells}\n`);
  expect(notes).toMatchObject([fromDegrees(46.5, -14.25)]);
});

test.each([
  ['windows-1252', 'Café à côté de l’église'],
  ['windows-1252', 'Peña del Águila'],
  ['windows-1250', 'Łódź, ulica Świętokrzyska'],
  ['windows-1250', 'Příliš žluťoučký kůň'],
  ['windows-1251', 'Колодец у старой дороги'],
  ['windows-1253', 'Πηγάδι κοντά στον παλιό δρόμο'],
  ['windows-1254', 'Çeşme yolun sağında, kapı açık'],
  ['cp850', 'Brücke über die Straße'],
  ['shift_jis', '古い道のそばに井戸があります'],
  ['gbk', '这条路的旁边有一口水井'],
  ['cp949', '오래된 길 옆에 우물이 있습니다'],
])('recognises %s in “%s”', async (encoding, words) => {
  const { notes, report } = await read(iconv.encode(`lat;lon;note\n1.5;2.5;${words}\n`, encoding));
  expect(notes[0].description).toBe(words);
  expect(report.findings.join()).toContain(encoding);
});

const MIXED = Buffer.concat([Buffer.from('lat,lon,a\n1,2,é\n3,4,'), Buffer.from([0xe9, 10])]);

test.each([
  ['axisOrder', 'position;a\n46.5, 14.25;x', /“46.5, 14.25” at line 2/, { axisOrder: 'lat-lon' }],
  ['columns', 'a,b\n14.25,46.5', /“a”, “b”/, { columns: { lat: 'b', lon: 'A' } }],
  ['columns', '14.25,46.5\n1.5,2.5', /column 1/, { columns: { lat: 'column 2', lon: 'column 1' } }],
  [
    'dateOrder',
    'lat,lon,date\n46.5,14.25,01/02/2026',
    /2026” at line 2/,
    { dateOrder: 'day-month' },
  ],
  ['crs', 'x;y\n1 586 302,744;5.860.839,830', /not degrees.*line 2/, { crs: '3857' }],
])('asks for %s, and takes the answer', async (need, content, message, answer) => {
  const asked = await refusal(content);
  expect(asked).toMatchObject({ need, message: expect.stringMatching(message) });
  expect(asked.table.headers.length).toBeGreaterThan(1);
  const [note] = (await read(content, answer)).notes;
  expect(note.lat / 1e7).toBeCloseTo(46.5, 3);
  expect(note.lon / 1e7).toBeCloseTo(14.25, 3);
});

test.each([
  ['swapped columns', 'lat,lon\n151.2,-33.8\n', /swapped.*line 2/],
  ['both date orders', 'lat,lon,date\n1,2,13/01/2026\n1,2,01/13/2026', /line 2.*line 3/],
  ['mixed encodings', MIXED, /line 3 is not UTF-8/],
  ['an open quote', 'lat,lon,a\n1,2,x\n1,2,"Big\n3,4,y\n', /quote.*line 3/],
  [
    'a quote that swallows rows',
    'a,lat,lon\n"Big, old,1.234,2.345\nb,3.456,4.567\n"c",5,6\n',
    /line 2/,
  ],
  ['bare decimal commas', 'lat,lon\n46,5,14,25\n', /line 2.*4 cells/],
  ['a cut row', 'lat,lon,a\n1.5,2.5,x\n46.5,1', /cut short at line 3/],
])('refuses %s', async (_name, content, message) => {
  expect((await refusal(content)).message).toMatch(message);
});

test('decides the order of axes and of dates from the whole column', async () => {
  const rows = Array.from({ length: 600 }, (_, i) => `"10.5, ${i < 300 ? 80 : 100}.5",02/01/2026`);
  const { notes, report } = await read(`coords,date\n${rows.join('\n')}\n"1.5, 2.5",02/13/2026`);
  expect(notes[0]).toMatchObject({ lat: 105e6, opened: { at: Date.UTC(2026, 1, 1) } });
  expect(report.findings.join()).toMatch(/latitude first.*month first.*line 602/);
});

test.each([
  '4.3.2026 15:30',
  'March 4, 2026 3:30 PM',
  '4 mars 2026 16:30 +01:00',
  '04-Mar-26 15:30',
  '2026年3月4日 15:30',
  '1772638200',
])('reads the date %s', async (date) => {
  const { notes } = await read(`lat;lon;date\n1;2;${date}`);
  expect(notes[0].opened.at).toBe(Date.UTC(2026, 2, 4, 15, 30));
});

test('reports odd rows by line, and keeps every column', async () => {
  const { notes, report } = await read(
    'lat,lon,a,a,,status\n1,2,"x\r\ny",5" pipe,z,broken\n\nstray\n1,2,a,b,c,d,e\n3,4\n',
  );
  expect(Object.fromEntries(notes[0].tags)).toEqual({
    a: 'x\r\ny',
    'a (2)': '5" pipe',
    'column 5': 'z',
    status: 'broken',
  });
  expect(report.remarks.map(({ kind, where }) => `${kind} ${where}`)).toEqual([
    'skipped line 5',
    'skipped line 6',
    'repaired line 7',
  ]);
});

test('a column whose values do not suit its role stays a tag', async () => {
  const { notes } = await read('lat,lon,time,date,status\n1,2,45000,spring,new');
  expect(notes[0].tags.map(([key]) => key)).toEqual(['date', 'status', 'time']);
  expect(notes[0].opened.at).toBeUndefined();
});

test('counts lines and areas, and reads them on request', async () => {
  const content =
    'WKT,a\n"POLYGON Z ((0 0 1, 2 0 1, 2 2 1, 0 2 1, 0 0 1))",x\n"LINESTRING(0 0,4 0)",y';
  expect((await read(content)).report).toMatchObject({ notes: 0, shapes: 2 });
  expect((await read(content, { shapes: true })).notes).toMatchObject([
    fromDegrees(1, 1),
    fromDegrees(0, 2),
  ]);
});

test('only a safe id outlives an edit to its row', async () => {
  const idOf = async (header, id, words, options = {}) =>
    (await read(`lat,lon,${header}\n1,2,${id},${words}`, options)).notes[0].id;
  const uuid = 'uuid:0b9f6a52-1c1e-4a7e-9d55-3a1f0c6e2b11';
  const named = { columns: { id: 'id' } };
  expect(await idOf('KEY,a', uuid, 'x')).toBe(await idOf('KEY,a', uuid, 'y'));
  expect(await idOf('id,a', 1, 'x')).not.toBe(await idOf('id,a', 1, 'y'));
  expect(await idOf('note_id,a', 1, 'x')).not.toBe(await idOf('note_id,a', 1, 'y'));
  expect(await idOf('id,a', 1, 'x', named)).toBe(await idOf('id,a', 1, 'y', named));
  expect(await idOf('id,a', 1, 'x', named)).not.toBe(await idOf('id,b', 1, 'x', named));
});

test('a damaged table gives valid notes or a message', async () => {
  const original = Buffer.from(`WKT;date;status;é\n"POINT (1 2)";13/1/2026;open;"a""b"\n${GERMAN}`);
  const damage = fc.tuple(fc.nat(original.length), fc.nat(30), fc.uint8Array({ maxLength: 3 }));
  await fc.assert(
    fc.asyncProperty(damage, async ([at, cut, added]) => {
      const bytes = Buffer.concat([original.subarray(0, at), added, original.subarray(at + cut)]);
      await read(bytes).catch((error) => expect(error).toBeInstanceOf(FormatError));
    }),
    { seed: 6, numRuns: 150 },
  );
}, 60_000);

const samples = process.env.CAIRN_SAMPLES;

describe.runIf(samples)('real tables', () => {
  const entries = samples ? JSON.parse(readFileSync(join(samples, 'expected.json'), 'utf8')) : [];
  test.each(entries.filter(({ file }) => /\.(csv|xlsx)$/.test(file)))(
    '$file',
    async ({ file, notes: count, first, expect: outcome }) => {
      const reading = readFile(join(samples, file));
      if (outcome === 'refuse')
        return expect(reading).rejects.toMatchObject({ question: { need: 'crs' } });
      const { notes } = await reading;
      expect(notes).toHaveLength(count);
      expect(notes[0]).toMatchObject(fromDegrees(first.lat, first.lon));
    },
    60_000,
  );
});
