import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fromDegrees } from '../shared/notes/position';
import { read, readFile, write } from './testing/files';

const samples = process.env.CAIRN_SAMPLES;
const entries = samples ? JSON.parse(readFileSync(join(samples, 'expected.json'), 'utf8')) : [];
const expected = (result) => entries.filter((entry) => entry.expect === result);

describe.runIf(samples)('real files', () => {
  test.each(expected('import'))('$file', async ({ file, notes: count, comments, first }) => {
    const { notes, report } = await readFile(join(samples, file));
    expect([notes.length, report.comments]).toEqual([count, comments ?? report.comments]);
    expect(notes.slice(0, 1)).toMatchObject(first ? [fromDegrees(first.lat, first.lon)] : []);
    const some = notes.slice(0, 1000);
    const viaOsn = (await read(await write('osn', some))).notes;
    expect(await write('geojson', viaOsn)).toBe(await write('geojson', some));
  });

  test.each(expected('photo'))('$file is one note', async ({ file, first }) => {
    const { notes, report } = await readFile(join(samples, file));
    expect(notes).toMatchObject([fromDegrees(first.lat, first.lon)]);
    expect(report.remarks).toEqual([]);
  });

  test.each(expected('refuse'))('$file is refused', async ({ file }) => {
    await expect(readFile(join(samples, file))).rejects.toMatchObject({
      name: 'FormatError',
      question: { need: expect.any(String) },
    });
  });
});
