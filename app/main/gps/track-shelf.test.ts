import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { trackLayerSchema } from '../../shared/gps/bridge';
import { fromDegrees } from '../../shared/notes/position';
import { SettingsFile } from '../profile/settings-file';
import { scratchFolder } from '../testing/folder';
import { linesOf, MAX_POINTS } from './track-lines';
import { TrackShelf } from './track-shelf';

test('a track is kept once, outlives its file, and leaves nothing behind when removed', async () => {
  const folder = scratchFolder();
  const open = () =>
    new TrackShelf(
      join(folder, 'tracks'),
      new SettingsFile(join(folder, 'tracks.json'), z.array(trackLayerSchema)),
    );
  const file = join(folder, 'ferry.gpx');
  const points = [179.5, 180, -179.5].map((lon) => `<rtept lat="0.5" lon="${lon}"/>`);
  writeFileSync(file, `<gpx><rte>${points.join('')}</rte></gpx>`);
  const shelf = open();
  const { id } = await shelf.add(file);
  await shelf.add(file);
  await shelf.show(id, false);
  writeFileSync(file, '<gpx><wpt lat="1" lon="2"/></gpx>');
  await expect(shelf.add(file)).rejects.toThrow('no tracks or routes');
  rmSync(file);

  const later = open();
  expect(later.list()).toMatchObject([
    { name: 'ferry', isShown: false, metres: expect.closeTo(111_191, -1) },
  ]);
  expect((await (await later.serve(id)).json()).coordinates.flat(2)).toEqual([
    179.5, 0.5, 180.5, 0.5,
  ]);
  expect((await later.serve('unknown')).status).toBe(404);
  await later.remove(id);
  expect([open().list(), readdirSync(join(folder, 'tracks'))]).toEqual([[], []]);
});

test('a long track is thinned, and keeps its ends and its detours', () => {
  const walk = Array.from({ length: 120_000 }, (_, step) =>
    fromDegrees(step === 5000 ? 0.1 : Math.sin(step * 2.1) * 1e-5, step * 1e-5),
  );
  const { lines, bounds } = linesOf([{ name: '', segments: [walk] }]);
  expect(lines.flat().length).toBeLessThanOrEqual(MAX_POINTS);
  expect(lines.length).toBeGreaterThan(1);
  expect(lines.slice(1).map(([start]) => start)).toEqual(
    lines.slice(0, -1).map((line) => line.at(-1)),
  );
  expect(bounds).toEqual([0, expect.closeTo(0, 4), 1.19999, 0.1]);
});
