import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromDegrees } from '../../shared/notes/position';
import { fileWith } from '../testing/files';
import { NmeaDecoder } from './decoder';
import { isLog, readLog } from './log';
import { gga, HERE, rmc, sentence } from './testing/sentences';

async function readAll(path) {
  const reports = [];
  for await (const report of readLog(path)) reports.push(report);
  return reports;
}
const read = (content) => readAll(fileWith(content));
const fixes = async (...lines) => (await read(lines.join(''))).map(({ fix }) => fix);
const times = async (...lines) =>
  (await fixes(...lines)).map(({ at }) => at && new Date(at).toISOString().slice(0, 19));

const LOG = [
  rmc(),
  gga(),
  sentence('GNGST,120000,1,2,2,0,3.0,4.0,9'),
  sentence('PGRMC,A,218.8,100,,,,,,A,3,1,2,4,30'),
  gga('120001', 2, '4630.060'),
  rmc('120001'),
].join('');

test('the sentences of one moment make one fix', async () => {
  const [first, second, ...others] = await read(LOG);
  expect(others).toEqual([]);
  expect(first).toEqual({
    moment: 43_200_000,
    satellites: 8,
    fix: {
      position: HERE,
      quality: 'gps',
      at: Date.parse('2024-05-01T12:00:00Z'),
      accuracy: { metres: 5, isEstimate: false },
      altitude: 300.5,
      speed: expect.closeTo(1.029, 3),
      heading: 90,
    },
  });
  expect(second.fix).toMatchObject({
    position: { lat: 465_010_000 },
    quality: 'dgps',
    accuracy: { metres: 2.4, isEstimate: true },
  });
});

test.each([
  ['LF', LOG.replaceAll('\r', '')],
  ['CR', LOG.replaceAll('\n', '')],
  ['no line ends', LOG.replaceAll('\r\n', '')],
  ['no checksums', LOG.replace(/\*../g, '').trimEnd()],
  ['small checksums', LOG.replace(/\*../g, (sum) => sum.toLowerCase())],
  ['a logger’s columns', LOG.replace(/(\$.*\*..)/g, '[12:00] NMEA,$1,1714564800000')],
  ['binary between', Buffer.from(LOG.replaceAll('\n', '\n\xb5b\x01\x07$G\0*\xff$'), 'latin1')],
  ['UTF-16', Buffer.from(`\uFEFF${LOG}`, 'utf16le')],
  ['gzip', gzipSync(LOG)],
])('a log with %s reads the same', async (_, content) => {
  expect(await read(content)).toEqual(await read(LOG));
});

test('it makes no difference where the stream is cut into chunks', () => {
  const decode = (chunks) => {
    const decoder = new NmeaDecoder();
    return [...chunks.flatMap((chunk) => decoder.push(Buffer.from(chunk))), decoder.current()];
  };
  fc.assert(
    fc.property(fc.array(fc.nat(LOG.length), { maxLength: 40 }), (cuts) => {
      const edges = [0, ...cuts.sort((a, b) => a - b)];
      expect(decode(edges.map((at, i) => LOG.slice(at, edges[i + 1])))).toEqual(decode([LOG]));
    }),
    { seed: 7 },
  );
});

test('a byte that is changed or lost never gives a false position', () => {
  const line = gga();
  fc.assert(
    fc.property(fc.nat(line.length - 1), fc.option(fc.nat(255)), (at, byte) => {
      const put = byte === null ? '' : String.fromCharCode(byte);
      const decoder = new NmeaDecoder();
      decoder.push(Buffer.from(line.slice(0, at) + put + line.slice(at + 1), 'latin1'));
      expect(decoder.current()?.fix?.position ?? HERE).toEqual(HERE);
    }),
    { seed: 7, numRuns: 2000 },
  );
});

test.each([
  ['GPRMC,120000,A,3330.0,S,07015.0,W,0.1,45,010524,,,D', 'dgps'],
  ['LCGLL,3330.0,S,07015.0,W', 'gps'],
  ['BDGLL,3330.0,S,07015.0,W,120000.00,A,E', 'dead-reckoning'],
  ['GNGNS,120000,3330.0,S,07015.0,W,NAR,14,0.8,10,20,,', 'rtk'],
  ['INGGA,120000,3330.0,S,07015.0,W,5,14,99.99,,,,,,', 'rtk-float'],
])('%s is a fix by itself', async (body, quality) => {
  expect(await fixes(sentence(body))).toMatchObject([
    { position: fromDegrees(-33.5, -70.25), quality, heading: undefined },
  ]);
});

test.each([
  'GPGGA,,,,,,0,00,99.99,,,,,,',
  'GPGGA,120000,4630.0,N,01415.0,E,0,03,,,,,,,',
  'GPGGA,120000,0000.0,N,00000.0,E,1,03,,,,,,,',
  'GPGGA,120000,4675.0,N,01415.0,E,1,03,,,,,,,',
  'GPGGA,120000,4630.0,,01415.0,E,1,03,,,,,,,',
  'GPGGA,120000,9130.0,N,01415.0,E,1,03,,,,,,,',
  'GPRMC,120000,V,4630.0,N,01415.0,E,,,010524,,',
  'GPRMC,120000,A,4630.0,N,01415.0,E,,,010524,,,N',
  'GPGLL,4630.0,N,01415.0,E,120000,V',
  'GNGNS,120000,4630.0,N,01415.0,E,NNN,00,,,,,',
])('%s is no fix', async (body) => {
  expect(await fixes(sentence(body))).toEqual([null]);
});

test('times that are rounded, late or stuck do not make more fixes', async () => {
  const lines = [
    gga('120000.758'),
    rmc('120000.76'),
    rmc('120000'),
    rmc('115959'),
    gga('120000.758'),
  ];
  expect(await fixes(...lines)).toHaveLength(1);
});

test('the date goes on over midnight and over a week rollover', async () => {
  expect(await times(rmc('235959', '311224'), gga('000000'))).toEqual([
    '2024-12-31T23:59:59',
    '2025-01-01T00:00:00',
  ]);
  expect(await times(rmc('235959', '060419'), rmc('000000', '220899'))).toEqual([
    '2019-04-06T23:59:59',
    '2019-04-07T00:00:00',
  ]);
  expect(await times(gga(), rmc('120001', '130305'))).toEqual([undefined, '2005-03-13T12:00:01']);
});

test('a live receiver’s missing or rolled-over date is mended by the computer’s', () => {
  for (const line of [gga('235958'), rmc('235958', '150904')]) {
    const decoder = new NmeaDecoder(() => Date.parse('2024-05-02T00:03:00Z'));
    decoder.push(Buffer.from(line));
    expect(decoder.current().fix.at).toBe(Date.parse('2024-05-01T23:59:58Z'));
  }
});

test('a file without positions is refused with the reason', async () => {
  await expect(read('lat,lon\n1,2\n')).rejects.toThrow('not an NMEA log');
  await expect(read(sentence('GPGSV,1,1,00'))).rejects.toThrow('no positions');
  await expect(read(gga().replace('4630', '4631'))).rejects.toThrow('wrong on 1 sentence');
});

test('a .txt file is a log only if it reads as one', async () => {
  const named = (content) => {
    const path = fileWith(content);
    renameSync(path, `${path}.txt`);
    return `${path}.txt`;
  };
  expect([await isLog(named(LOG)), await isLog(named('lat,lon\n1,2\n'))]).toEqual([true, false]);
});

const samples = process.env.CAIRN_SAMPLES;
const entries = samples ? JSON.parse(readFileSync(join(samples, 'expected.json'), 'utf8')) : [];

describe.runIf(samples)('real logs', () => {
  test.each(entries.filter((entry) => entry.expect === 'gps'))('$file', async ({ file, first }) => {
    const path = join(samples, file);
    const found = (await readAll(path)).filter(({ fix }) => fix);
    expect(found[0].fix.position).toEqual(fromDegrees(first.lat, first.lon));
    const timed = readFileSync(path, 'latin1').matchAll(/\$..GGA,([\d.]+),(?:[^,]*,){4}[1-9]/g);
    expect(found.length).toBeGreaterThanOrEqual(new Set([...timed].map(([, at]) => at)).size);
  });
});
