import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fileWith } from '../testing/files';
import { readTracks } from './tracks';

const GPX = `<gpx xmlns:x="urn:x"><metadata><name>Not a track</name></metadata>
<wpt lat="9" lon="9"><time>2024-01-01T00:00:00Z</time></wpt>
<trk><name> Café &amp; back </name>
<trkseg><trkpt lat="1.5" lon="-2"><name>Start</name><time>2024-05-01T12:00:00+02:00</time>
<extensions><x:time>2000-01-01T00:00:00Z</x:time></extensions></trkpt>
<trkpt lat="0" lon="0"/><trkpt lat="91" lon="2"/><trkpt lon="2"/></trkseg>
<trkseg/><trkseg><trkpt lat="3" lon="4"><time>soon</time></trkpt></trkseg></trk>
<trk><name>Empty</name></trk>
<rte><rtept lat="5" lon="6"><time>2024-01-01T00:00:00Z</time></rtept></rte></gpx>`;

test.each([
  ['UTF-8', GPX],
  ['gzip', gzipSync(GPX)],
  ['UTF-16', Buffer.from(`\uFEFF${GPX}`, 'utf16le')],
  ['an unnamed code page', Buffer.from(GPX, 'latin1')],
])('tracks keep their segments and times, and routes have no times, in %s', async (_, content) => {
  expect(await readTracks(fileWith(content))).toEqual([
    {
      name: 'Café & back',
      segments: [
        [{ lat: 1.5e7, lon: -2e7, at: Date.parse('2024-05-01T10:00:00Z') }],
        [{ lat: 3e7, lon: 4e7 }],
      ],
    },
    { name: 'input', segments: [[{ lat: 5e7, lon: 6e7 }]] },
  ]);
});

test('another kind of file, or half of one, is refused', async () => {
  await expect(readTracks(fileWith('<kml/>'))).rejects.toThrow('not GPX');
  await expect(readTracks(fileWith(''))).rejects.toThrow('is empty');
  await expect(readTracks(fileWith(GPX.slice(0, 300)))).rejects.toThrow('cut short');
});
