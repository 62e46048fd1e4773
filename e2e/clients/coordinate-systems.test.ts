import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { coordinateSystem } from '../../app/formats/records/crs';
import { HAS_FOREIGN_CLIENTS } from './testing/server';

const EVERY = 36;
const ODD = {
  'northing first': [31467, 2180, 3006, 2193, 3035, 4547, 2393, 6677],
  'westing or southing': [2053, 22275, 29371, 2065, 5513, 5514],
  'feet, links, yards and chains': [2263, 2227, 2222, 2314, 30200, 24370, 3167, 2136],
  'grads or another meridian': [4807, 27572, 27561, 22391, 26191, 31281, 4805, 20790, 4806, 27391],
  polar: [3031, 3413, 32661, 5482],
  'an unusual method': [27200, 2056, 28992, 3375, 23700, 2100, 9377, 3857],
};

/** Debian has a few correction grids, and another edition of EPSG's shifts. */
const METRES = 10;

function metresBetween([lon, lat], [otherLon, otherLat]) {
  const east = (((lon - otherLon + 540) % 360) - 180) * Math.cos((lat * Math.PI) / 180);
  return Math.hypot(east, lat - otherLat) * 111_200;
}

test.runIf(HAS_FOREIGN_CLIENTS)(
  'EPSG codes and Esri .prj texts lead where Debian’s GDAL says',
  { timeout: 300_000 },
  async () => {
    const odd = Object.values(ODD).flat().map(String);
    const script = join(import.meta.dirname, 'testing/systems.py');
    const { stdout } = await promisify(execFile)('/usr/bin/python3', [script, `${EVERY}`, ...odd]);
    const cases = stdout.trim().split('\n').map(JSON.parse);
    expect(cases.length).toBeGreaterThan(380);
    expect(cases.map(({ code }) => code)).toEqual(expect.arrayContaining(odd));

    const wrong = [];
    for (const { definition, point, degrees } of cases) {
      const system = await coordinateSystem(definition);
      const [got] = system ? await system.toDegrees([point]) : [point];
      const metres = metresBetween(got, degrees);
      if (!(metres < METRES) || system?.covers(got) === false) wrong.push({ definition, metres });
    }
    expect(wrong).toEqual([]);
  },
);
