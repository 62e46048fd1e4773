import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PhotoFolder } from '../formats/photos/folder';
import { fileWith, newFolder, osn, osnNote, readFile } from '../formats/testing/files';
import { jpeg, takenAt, trackOf } from '../formats/testing/jpeg';
import { addConvertCommand } from './convert';
import { cairn } from './testing/command';

async function convert(input: string, output: string, ...flags: string[]) {
  const program = new Command();
  addConvertCommand(program);
  const print = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    await program.parseAsync(['convert', input, output, ...flags], { from: 'user' });
    return print.mock.calls.map(([text]) => text).join('');
  } finally {
    print.mockRestore();
  }
}

test('converts by extension and prints the summary and remarks', async () => {
  const output = join(newFolder(), 'out.GeoJSON');
  const printed = await convert(fileWith(osn(osnNote('Bench'), '<note/>')), output);
  expect(printed).toContain('Read 1 note (0 closed) and 0 comments from OSM notes (.osn).');
  expect(printed).toContain('line 3, skipped: The position is missing');
  expect(JSON.parse(readFileSync(output, 'utf8')).features).toMatchObject([
    { properties: { description: 'Bench' } },
  ]);
});

test('says what a shapefile cut', async () => {
  const input = fileWith(osn('<note lat="1" lon="2"><tag k="addr:street" v="Main"/></note>'));
  const printed = await convert(input, join(newFolder(), 'out.SHP.zip'));
  expect(printed).toMatch(/“addr:street” is addr_str_1\nWrote 1 note .* as Shapefile/);
});

test('the built command writes a GeoPackage', async () => {
  const output = join(newFolder(), 'out.gpkg');
  const ended = await cairn('convert', fileWith(osn(osnNote('Bench'))), output).ended;
  expect(ended).toMatchObject({ code: 0, stderr: '' });
  expect(readFileSync(output, 'latin1')).toMatch(/^SQLite format 3.*Bench/s);
});

test.skipIf(process.platform === 'win32')(
  'Ctrl+C leaves no file',
  async () => {
    const input = fileWith(osn('<note lat="1" lon="2"/>'.repeat(50_000)));
    const [folder, scratch] = [newFolder(), newFolder()];
    vi.stubEnv('TMPDIR', scratch);
    const { child, ended } = cairn('convert', input, join(folder, 'out.gpkg'));
    vi.unstubAllEnvs();
    const written = () => readdirSync(scratch, { recursive: true }).join();
    await expect.poll(written, { timeout: 20_000, interval: 5 }).toContain('rows');
    child.kill('SIGINT');
    await ended;
    expect([child.signalCode, readdirSync(folder), written()]).toEqual(['SIGINT', [], '']);
  },
  30_000,
);

test('a failure names the file at fault and leaves nothing behind', async () => {
  const [folder, good] = [newFolder(), fileWith(osn())];
  const out = join(folder, 'out.osn');
  await expect(convert(good, join(folder, 'out.doc'))).rejects.toThrow('.osn, .geojson');
  await expect(convert(fileWith('<osm-notes>'), out)).rejects.toThrow(/^Cannot read .*cut short/);
  await expect(convert(join(folder, 'gone'), out)).rejects.toThrow(/^Cannot read .*not exist/);
  await expect(convert(good, join(folder, 'no', 'a.osn'))).rejects.toThrow(/^Cannot write/);
  expect(readdirSync(folder)).toEqual([]);
});

test('--where writes only the matching notes, and points at a fault in the query', async () => {
  const input = fileWith(
    osn('<note id="1" lat="1" lon="1"><tag k="a" v="7"/></note>', '<note id="2" lat="2" lon="2"/>'),
  );
  const output = join(newFolder(), 'out.geojson');
  expect(await convert(input, output, '--where', 'a>5 status:open')).toContain('Wrote 1 note');
  expect(JSON.parse(readFileSync(output, 'utf8')).features).toMatchObject([
    { properties: { a: '7' } },
  ]);
  await expect(convert(input, output, '--where', 'a=1 in:view')).rejects.toThrow(
    'desktop app.\n  a=1 in:view\n      ^^^^^^^',
  );
});

test('an error names the flag that answers it, and the report shows what was decided', async () => {
  const input = fileWith('x|y|what|date\n500000|5316300.22|Pump|01/02/2026\n');
  const output = join(newFolder(), 'out.geojson');
  const crs = ['--crs', 'EPSG:25832'];
  await expect(convert(input, output)).rejects.toThrow(/line 2.* Use --crs/);
  await expect(convert(input, output, ...crs)).rejects.toThrow(/line 2.* Use --date-order/);
  const others = '--date-order month-day --column description=what --tag a=1=2 --tag b=3';
  const printed = await convert(input, output, ...crs, ...others.split(' '));
  expect(printed).toContain('Columns: lat=“y”, lon=“x”, description=“what”, created=“date”.');
  expect(printed).toContain('converted from EPSG:25832');
  expect(JSON.parse(readFileSync(output, 'utf8')).features).toMatchObject([
    {
      geometry: { coordinates: [9, expect.closeTo(48, 5)] },
      properties: { description: 'Pump', a: '1=2', b: '3', created_at: '2026-01-02T00:00:00Z' },
    },
  ]);
});

test('a photo is placed along a track, and travels through KMZ', async () => {
  const [folder, temporary] = [newFolder(), newFolder()];
  const [kmz, again, json] = ['1.kmz', '2.kmz', '3.json'].map((name) => join(folder, name));
  const photo = fileWith(jpeg({ exif: takenAt('06:00:30') }));
  const track = fileWith(
    trackOf([
      ['09:00:00', 1, 2],
      ['09:02:00', 3, 2],
    ]),
  );
  vi.stubEnv('TMPDIR', temporary);
  onTestFinished(() => vi.unstubAllEnvs());
  await expect(convert(photo, kmz)).rejects.toThrow(/^Cannot read .*has no position.*--track/s);
  await convert(photo, kmz, '--track', track, '--time-zone', '-03:00', '--clock-ahead', '-30');
  expect(await convert(kmz, again)).toContain('They have 1 photo.');
  const photos = new PhotoFolder(newFolder());
  const [note] = (await readFile(again, { photos })).notes;
  expect(await photos.read(note.photos[0][0])).toEqual(readFileSync(photo));
  expect(await convert(again, json)).toContain('1 photo is left out, since only KMZ');
  expect(JSON.parse(readFileSync(json, 'utf8')).features).toMatchObject([
    { geometry: { coordinates: [2, 2] }, properties: { position: 'estimated' } },
  ]);
  expect(readdirSync(temporary)).toEqual([]);
});
