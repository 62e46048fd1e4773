import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import sqlite from 'node-sqlite3-wasm';
import { expect, test } from 'vitest';
import { describeLimit } from '../../shared/exchange/export-limit';
import { recordToEdit, toRecord } from '../../shared/exchange/record';
import { ImportPlanner, toImportedEdit } from '../../shared/exchange/reimport';
import { apply, edit, newNote } from '../../shared/testing/notes';
import { newFolder, readFile } from '../testing/files';
import { writeNotes } from '../write';
import { columnsFor } from './geopackage/columns';

async function exported(format, records) {
  const path = join(newFolder(), format === 'shp' ? 'notes.shp.zip' : 'notes.gpkg');
  const limits = [];
  await writeNotes(path, format, Readable.from([records]), {
    onLimit: (one) => limits.push(describeLimit(one)),
  });
  return { path, limits };
}

const plan = (record, note) =>
  new ImportPlanner({ name: 'ana', role: 'editor' }).plan(toImportedEdit(record), note);
const manyTags = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`k${1000 + index}`, 'v']));
const SLOW = { timeout: 60_000 };

test('keys that SQLite or GDAL would confuse get columns of their own', () => {
  expect([...columnsFor(['name', 'Name', 'NAME', 'tag:name', 'FID', 'geom']).values()]).toEqual([
    ...['name', 'tag:Name', 'tag2:NAME', 'tag:tag:name', 'tag:FID', 'tag:geom'],
  ]);
});

test.each(['gpkg', 'shp'])('the same notes give the same %s', async (format) => {
  const records = [toRecord(newNote({ tags: { a: 'b' } }))];
  const [first, second] = [await exported(format, records), await exported(format, records)];
  expect(readFileSync(first.path).equals(readFileSync(second.path))).toBe(true);
  expect(first.limits).toEqual([]);
});

test(
  'a GeoPackage holds more keys than SQLite has columns, and they can be edited',
  SLOW,
  async () => {
    const note = newNote({ tags: manyTags(2100) });
    const { path, limits } = await exported('gpkg', [toRecord(note)]);
    expect(limits).toEqual([expect.stringContaining('200 rarer keys')]);
    const [untouched] = (await readFile(path)).notes;
    expect([untouched.tags, plan(untouched, note)]).toEqual([note.tags, null]);

    const file = new sqlite.Database(path);
    file.exec(`UPDATE notes SET cairn_more_tags = '{"k3098": "", "k3099": "w"}'`);
    file.close();
    expect(plan((await readFile(path)).notes[0], note).steps[0].set).toEqual([
      ['tag:k3098', 'v', null],
      ['tag:k3099', 'v', 'w'],
    ]);
  },
);

test('a shapefile says what it cut, and none of that comes back as an edit', SLOW, async () => {
  const tags = {
    ...manyTags(244),
    'addr:street': ' Main',
    cuts: '🪨'.repeat(70),
    fits: 'ž'.repeat(127),
  };
  const start = newNote({ tags, description: 'x'.repeat(300) });
  const note = apply(start, edit(1, { comment: { text: 'Seen' } }));
  const { path, limits } = await exported('shp', [toRecord(note)]);
  expect(limits).toEqual([
    '1 thread left out, with 1 comment or change of status.',
    '2 tags of the 2 rarest keys left out, since a shapefile has 255 fields.\n  “k1242”: 1 note\n  “k1243”: 1 note',
    '2 values cut to 254 bytes.\n  the description: 1 note\n  “cuts”: 1 note',
    '1 value without the spaces at either end.\n  “addr:street”: 1 note',
    expect.stringMatching(/^1 key renamed.*\n {2}“addr:street” is addr_str_1$/),
  ]);
  const [back] = (await readFile(path)).notes;
  expect(Object.fromEntries(back.tags)).toMatchObject({
    cuts: `${'🪨'.repeat(62)}…`,
    fits: tags.fits,
  });
  expect(plan(back, note)).toBeNull();
  expect(plan({ ...back, row: { fields: back.row.fields } }, note)).toBeNull();

  // Nor by way of a desktop that did not have the note, or of another format.
  const fields = ['description', 'tag:cuts'];
  const merged = apply(note, recordToEdit(back));
  expect([merged.description, new Map(merged.tags).get('cuts')]).toEqual([
    note.description,
    tags.cuts,
  ]);
  expect(plan({ ...back, row: { revision: '1', fields } }, note)).toBeNull();
});
