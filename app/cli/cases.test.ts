import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newFolder } from '../formats/testing/files';
import { cairn } from './testing/command';

const folder = process.env.CAIRN_CASES;
const cases = folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) : [];

describe.runIf(folder)('cairn convert gives the right result for', () => {
  test.each(cases)('$file: $trait', async (wanted) => {
    const { file, flags = [], tolerance = 0.00002 } = wanted;
    const output = join(newFolder(), 'notes.geojson');
    const { code, stderr } = await cairn('convert', join(folder, file), output, ...flags).ended;
    if (wanted.expect === 'refuse' || (wanted.expect === 'import-or-ask' && code !== 0)) {
      expect([code, existsSync(output)]).toEqual([1, false]);
      expect(stderr).toMatch(
        wanted.expect === 'refuse' ? /^error: Cannot read / : /--(column|encoding) /,
      );
      return;
    }
    expect([code, stderr]).toEqual([0, '']);
    const { features } = JSON.parse(readFileSync(output, 'utf8'));
    expect(features).toHaveLength(wanted.notes);
    for (const [index, place] of [wanted.first, wanted.second].filter(Boolean).entries()) {
      const [lon, lat] = features[index].geometry.coordinates;
      expect(Math.max(Math.abs(lat - place.lat), Math.abs(lon - place.lon))).toBeLessThan(
        tolerance,
      );
    }
    const { tags, description, created } = wanted;
    expect(features[0].properties).toMatchObject({
      ...tags,
      ...(description && { description }),
      ...(created && { created_at: created }),
    });
  });
});
