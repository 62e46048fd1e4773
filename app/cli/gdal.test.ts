import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { CLI } from '../../build/paths';
import { fileWith, newFolder, osn, osnNote } from '../formats/testing/files';
import { cairn } from './testing/command';

/** GDAL is the command's only thread. */
const SPY = `data:text/javascript,process.on('worker', () => console.log('GDAL has started'))`;

async function startsGdal(content, name) {
  const args = [CLI, 'convert', fileWith(content, name), join(newFolder(), 'out.geojson')];
  const { stdout } = await promisify(execFile)(process.execPath, ['--import', SPY, ...args]);
  expect(stdout).toContain('Read 1 note');
  return stdout.includes('GDAL has started');
}

const pointIn = (name, coordinates) =>
  JSON.stringify({ type: 'Point', coordinates, crs: { type: 'name', properties: { name } } });

test.each([
  ['notes.osn', osn(osnNote('Bench')), false],
  ['degrees.csv', 'name,lat,lon,datum\nBench,46.5,14.25,WGS 84\n', false],
  ['etrs89.geojson', pointIn('urn:ogc:def:crs:EPSG::4258', [14.25, 46.5]), false],
  ['utm.geojson', pointIn('EPSG:25833', [442_700, 5_151_200]), true],
])('starts GDAL only for a file that needs it: %s', async (name, content, isNeeded) => {
  expect(await startsGdal(content, name)).toBe(isNeeded);
});

test('lists the systems nearest to an unknown name', async () => {
  const input = fileWith(pointIn('EPSG:4326', [2_600_000, 1_200_000]), 'swiss.geojson');
  const output = join(newFolder(), 'out.csv');
  const { code, stderr } = await cairn('convert', input, output, '--crs', 'Switzerland LV95').ended;
  expect(code).toBe(1);
  expect(stderr).toContain('The nearest are EPSG:2056 (CH1903+ / LV95)');
});
