import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { PhotoFolder } from '../../formats/photos/folder';
import { hashOf } from '../../formats/photos/identify';
import { writeFiles } from '../../formats/testing/gis';
import { jpeg } from '../../formats/testing/jpeg';
import { NetworkError } from '../network/patience';
import { scratchFolder } from '../testing/folder';
import { Exports } from './exports';
import { groupFiles } from './grouping';
import { Imports } from './imports';
import { PhotoDownloads } from './photo-downloads';
import { readParts } from './read-parts';

const batch = (n) =>
  JSON.stringify([
    {
      id: `00000000-0000-4000-8000-00000000000${n}`,
      status: 'open',
      description: `Gate ${n}`,
      lat: 1,
      lon: 2,
      tags: [],
      opened: {},
      events: [],
    },
  ]);

async function read(path) {
  const events = [];
  await readParts(path, (event) => events.push(event));
  return events;
}

it('offers imports one at a time, and ignores a cancelled reader', () => {
  const [tellers, offers, stop] = [[], [], vi.fn()];
  const imports = new Imports(
    (_, tell) => (tellers.push(tell), stop),
    (job) => offers.push(job),
  );
  imports.add(['/x/a.osn', '/x/b.osn']);
  expect(tellers).toHaveLength(1);
  imports.close(1);
  expect(stop).toHaveBeenCalledOnce();
  tellers[0]({ failure: 'late' });
  tellers[1]({ part: new TextEncoder().encode('[]') });
  expect(imports.part(2, 0)).toBe('[]');
  expect(() => imports.part(1, 0)).toThrow('no longer open');
  expect(() => imports.part(2, 1)).toThrow('no longer open');
  tellers[1]({ report: {} });
  imports.offerAgain();
  expect(offers.map((job) => `${job.fileName} ${job.phase}`)).toEqual([
    'a.osn reading',
    'b.osn reading',
    'b.osn ready',
    'b.osn ready',
  ]);
  expect(imports.part(2, 0)).toBe('[]');
});

it('makes one import of photos and their track, and reads it again with another', () => {
  const [readings, names] = [[], []];
  const imports = new Imports(
    (paths, _, { tracks }) => (readings.push([paths, tracks]), () => {}),
    ({ fileName }) => names.push(fileName),
  );
  imports.add(['/x/a.JPG', '/x/n.osn', '/x/t.gpx', '/x/b.heic']);
  imports.setTracks(1, ['/y/other.gpx']);
  imports.configure(1, {});
  imports.close(1);
  const photos = ['/x/a.JPG', '/x/b.heic', '/x/t.gpx'];
  expect(readings).toEqual([
    [photos, undefined],
    [photos, ['/y/other.gpx']],
    [['/x/n.osn'], undefined],
  ]);
  expect(names).toEqual(['2 photos', '2 photos', 'n.osn']);
});

it('makes one import of a layer, whichever of its files arrive', () => {
  const names = 'a.SHP a.dbf a.prj b.shp b.shx c.gdb/a00000001.gdbtable d.gpkg d.qgz DCIM/1.jpg';
  const folder = writeFiles(
    scratchFolder(),
    Object.fromEntries(names.split(' ').map((name) => [name, ''])),
  );
  const dropped = 'a.dbf a.SHP a.prj b.shx c.gdb d.gpkg d.qgz DCIM'.split(' ');
  expect(groupFiles(dropped.map((name) => join(folder, name)))).toEqual(
    ['a.SHP', 'b.shp', 'c.gdb', 'd.gpkg'].map((name) => ({ name, paths: [join(folder, name)] })),
  );
});

it('can be cancelled while an export waits for a photo', async () => {
  const folder = scratchFolder();
  const read = vi.fn(() => new Promise(() => {}));
  const exporting = new Exports({ read });
  const { job } = exporting.begin(join(folder, 'out.kmz'), 'kmz');
  const photos = [['a'.repeat(64), 'image/jpeg']];
  await exporting.write(job, JSON.stringify([{ ...JSON.parse(batch(1))[0], photos }]));
  const ending = expect(exporting.end(job, true)).rejects.toThrow('cancelled');
  await vi.waitUntil(() => read.mock.calls.length);
  await exporting.abandonAll();
  await ending;
  expect(readdirSync(folder)).toEqual([]);
});

it('downloads a photo for an export, and waits for a dead link only once in each', async () => {
  const [photo, folder] = [jpeg(), new PhotoFolder(scratchFolder())];
  const headers = { 'content-type': 'image/jpeg', 'content-length': String(photo.length) };
  const fetch = vi.fn().mockRejectedValueOnce(new NetworkError('No route.', false));
  fetch.mockResolvedValue(new Response(photo, { headers }));
  const downloads = new PhotoDownloads(folder, fetch);
  await downloads.download(hashOf(photo));
  await downloads.download(hashOf(photo));
  expect(fetch).toHaveBeenCalledOnce();
  downloads.beginExport();
  await downloads.download(hashOf(photo));
  expect(await folder.read(hashOf(photo))).toEqual(photo);
});

it('exports batches that read back as parts', async () => {
  const path = join(scratchFolder(), 'out.geojson');
  const exporting = new Exports();
  const { job } = exporting.begin(path, 'geojson');
  for (const n of [1, 2, 3, 4]) await exporting.write(job, batch(n));
  await exporting.end(job, true);
  const events = await read(path);
  expect(events.at(-1).report.notes).toBe(4);
  expect(
    JSON.parse(Buffer.from(events.at(-2).part).toString())[3].steps[0].create.description,
  ).toBe('Gate 4');
});

it('leaves nothing of an abandoned export', async () => {
  const folder = scratchFolder();
  const exporting = new Exports();
  exporting.begin(join(folder, 'empty.osn'), 'osn');
  await exporting.write(exporting.begin(join(folder, 'out.osn'), 'osn').job, batch(1));
  await exporting.abandonAll();
  expect(readdirSync(folder)).toEqual([]);
});

it('fails, and does not hang, when the export cannot be written', async () => {
  const exporting = new Exports();
  const { job } = exporting.begin(join(scratchFolder(), 'gone', 'out.osn'), 'osn');
  await expect(exporting.write(job, batch(1))).rejects.toThrow();
  await expect(exporting.end(job, true)).rejects.toThrow();
});

it('names no path when a file is missing', async () => {
  const folder = scratchFolder();
  const [{ failure }] = await read(join(folder, 'gone.osn'));
  expect(failure).not.toContain(folder);
});
