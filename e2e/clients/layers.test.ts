import { execFile } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { newFolder, readFile } from '../../app/formats/testing/files';
import { writeNotes } from '../../app/formats/write';
import { parseEdits } from '../../app/shared/changes/schema';
import { toRecord } from '../../app/shared/exchange/record';
import { ImportPlanner, toImportedEdit } from '../../app/shared/exchange/reimport';
import { apply, edit, newNote, openDisputes } from '../../app/shared/testing/notes';
import { noteId } from '../../app/server/testing/fixtures';
import { HAS_FOREIGN_CLIENTS } from './testing/server';

async function run(command, ...args) {
  const { stdout, stderr } = await promisify(execFile)(command, args);
  expect(stderr).toBe('');
  return stdout;
}

/** Edits a file in place through GDAL's library, as QGIS does. */
const editInGis = (path, script) =>
  run(
    '/usr/bin/python3',
    '-c',
    `import sys
from osgeo import gdal, ogr
gdal.UseExceptions()
ogr.UseExceptions()
file = gdal.OpenEx(sys.argv[1], gdal.OF_VECTOR | gdal.OF_UPDATE)
notes, comments = file.GetLayerByName('notes'), file.GetLayerByName('comments')
def fill(feature, values):
    for name, value in values.items():
        if name == 'at': feature.SetGeometry(ogr.CreateGeometryFromWkt('POINT (%s)' % value))
        else: feature[name] = value
    return feature
def change(layer, fid, values): layer.SetFeature(fill(layer.GetFeature(fid), values))
def add(layer, values, original=None):
    feature = ogr.Feature(layer.GetLayerDefn())
    if original is not None: feature.SetFrom(layer.GetFeature(original))
    layer.CreateFeature(fill(feature, values))
${script}
file = None`,
    path,
  );

const LONG = 'ž'.repeat(200);
const noteWith = (number, tags) => ({ ...newNote({ tags }), id: noteId(number) });
const changed = (note, step, author = 'ben') =>
  apply(note, { ...edit(note.version, step), note: note.id }, author);
const NOTES = [
  changed(noteWith(1, { name: 'a', Name: 'b', fid: '7', 'addr:street': 'Main', long: LONG }), {
    comment: { text: 'Seen' },
  }),
  changed(noteWith(2, { name: 'c', ref: '007' }), { comment: { text: 'Gone' } }),
  changed(noteWith(3, { name: 'd' }), { set: [['status', 'open', 'closed']] }),
];

async function exported(format, name) {
  const path = join(newFolder(), name);
  await writeNotes(path, format, Readable.from([NOTES.map(toRecord)]));
  return path;
}

/** Gives the notes as they are afterwards, new ones last. */
async function importInto(notes, path) {
  const { notes: records, report } = await readFile(path);
  const planner = new ImportPlanner({ name: 'ana', role: 'editor' });
  const byId = new Map(notes.map((note) => [note.id, note]));
  for (const record of records) {
    const planned = planner.plan(toImportedEdit(record), byId.get(record.id));
    if (!planned) continue;
    expect(parseEdits([planned])).toBeInstanceOf(Array);
    byId.set(record.id, apply(byId.get(record.id), planned));
  }
  return { notes: [...byId.values()], changes: planner.added + planner.updated, report };
}

const tagsOf = ({ tags }) => Object.fromEntries(tags);
const textsOf = ({ comments }) => comments.map(({ text }) => text);

describe.runIf(HAS_FOREIGN_CLIENTS)('a GeoPackage', { timeout: 60_000 }, () => {
  test('is valid, and GDAL sees its comments as related', async () => {
    const path = await exported('gpkg', 'notes.gpkg');
    await run('/usr/bin/python3', '-m', 'osgeo_utils.samples.validate_gpkg', path);
    const relation = await editInGis(
      path,
      `one = file.GetRelationship(*file.GetRelationshipNames())
print(one.GetLeftTableName(), *one.GetLeftTableFields(), one.GetRightTableName(), *one.GetRightTableFields())`,
    );
    expect(relation).toBe('notes fid comments note_fid\n');
    await expect(editInGis(path, `change(comments, 1, {'text': 'Other'})`)).rejects.toThrow(
      'cannot be changed',
    );
  });

  test('comes back with its edits, which merge and conflict with those made since', async () => {
    const path = await exported('gpkg', 'notes.gpkg');
    await editInGis(
      path,
      `notes.CreateField(ogr.FieldDefn('height', ogr.OFTReal))
change(notes, 1, {'name': 'mine', 'tag:Name': None, 'addr:street': '', 'height': 2.5})
change(notes, 2, {'at': '14.5 46.25', 'status': 'closed'})
add(notes, {'at': '15 47'}, original=2)
add(notes, {'at': '16 48', 'description': 'Added'})
add(comments, {'note_fid': 1, 'text': 'From the office'})
add(comments, {'note_fid': 5, 'text': 'On the new one'})
notes.DeleteFeature(3)
notes.DeleteField(notes.FindFieldIndex('ref', True))`,
    );
    const set = [
      ['tag:name', 'a', 'theirs'],
      ['tag:fid', '7', '8'],
    ];
    const { notes, report } = await importInto(NOTES.with(0, changed(NOTES[0], { set })), path);
    const [first, second, third, copy, added] = notes;
    expect(tagsOf(first)).toEqual({ name: 'theirs', fid: '8', long: LONG, height: '2.5' });
    expect(openDisputes(first)).toEqual([['tag:name', 'a', 'mine']]);
    expect(second).toMatchObject({
      lat: 4625e5,
      lon: 145e6,
      status: 'closed',
      tags: NOTES[1].tags,
    });
    expect(third).toBe(NOTES[2]);
    expect(copy).toMatchObject({ lat: 47e7, tags: [['name', 'c']] });
    expect(added).toMatchObject({ lat: 48e7, description: 'Added', status: 'open' });
    expect(notes.map(textsOf)).toEqual([
      ['Seen', 'From the office'],
      ['Gone'],
      [],
      [],
      ['On the new one'],
    ]);
    expect(report.remarks).toMatchObject([{ reason: expect.stringContaining('copy') }]);
    expect(report.findings.join()).not.toContain('Left out');
    expect((await importInto(notes, path)).changes).toBe(0);
  });

  test('that was only saved again, renumbered and in another system, changes nothing', async () => {
    const path = await exported('gpkg', 'notes.gpkg');
    const copy = join(dirname(path), 'copy.gpkg');
    const sql = 'SELECT * FROM notes ORDER BY fid DESC';
    const flags = ['-t_srs', 'EPSG:3857', '-unsetFid', '-lco', 'FID=row', '-nln', 'survey'];
    await run('ogr2ogr', copy, path, '-sql', sql, ...flags);
    await run('ogr2ogr', '-update', copy, path, 'comments');
    expect((await importInto(NOTES, copy)).changes).toBe(0);
    expect((await importInto([], copy)).notes.map(textsOf)).toEqual([[], ['Gone'], ['Seen']]);
  });

  test('of a newer format is refused', async () => {
    const path = await exported('gpkg', 'notes.gpkg');
    await run('ogrinfo', path, '-sql', 'UPDATE notes SET cairn_format = 2');
    await expect(readFile(path)).rejects.toThrow('newer Cairn');
  });
});

describe.runIf(HAS_FOREIGN_CLIENTS)('a shapefile', { timeout: 60_000 }, () => {
  test('comes back with its edits, but for those of cut values and of unknown keys', async () => {
    const zip = await exported('shp', 'notes.shp.zip');
    const [path, keys] = ['notes.shp', 'notes.cairn'].map((name) => join(dirname(zip), name));
    await run('/usr/bin/python3', '-m', 'zipfile', '-e', zip, dirname(zip));
    await editInGis(
      path,
      `change(notes, 0, {'addr_str_1': 'High', 'long': 'Edited', 'name': None})`,
    );
    const kept = { Name: 'b', fid: '7', long: LONG };

    const { notes, report, changes } = await importInto(NOTES, path);
    expect([changes, tagsOf(notes[0])]).toEqual([1, { ...kept, 'addr:street': 'High' }]);
    expect(report.remarks).toMatchObject([{ reason: expect.stringContaining('cut “long”') }]);

    writeFileSync(keys, readFileSync(keys, 'utf8').replace(': 1', ': 2'));
    await expect(readFile(path)).rejects.toThrow('newer Cairn');

    rmSync(keys);
    const unlisted = await importInto(NOTES, path);
    expect(tagsOf(unlisted.notes[0])).toEqual({ ...kept, 'addr:street': 'Main' });
    expect(unlisted.report.findings.join()).toMatch(/whole keys of .*“addr_str_1”/);
  });

  test('that a GIS made from a GeoPackage only moves its notes', async () => {
    const source = await exported('gpkg', 'notes.gpkg');
    const path = join(dirname(source), 'notes.shp');
    await promisify(execFile)('ogr2ogr', ['-lco', 'ENCODING=UTF-8', path, source, 'notes']);
    await editInGis(path, `change(notes, 0, {'at': '14.5 46.25'})`);
    const { notes, changes, report } = await importInto(NOTES, path);
    expect([changes, notes[0].lat, notes[0].tags]).toEqual([1, 4625e5, NOTES[0].tags]);
    expect(report.findings.join()).toContain('may have cut keys and values');
  });
});
