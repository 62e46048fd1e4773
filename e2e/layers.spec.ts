import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { expect, test } from './support/fixtures';

test('a GeoPackage comes back with its edits, and a shapefile says what it cut', async ({
  launchPerson,
  tempDir,
}) => {
  const [input, layer] = ['in.csv', 'notes.gpkg'].map((name) => path.join(tempDir, name));
  await writeFile(input, 'description,lat,lon,addr:street,barrier\nGate,46,14,Main,gate\n');
  const me = await launchPerson();
  await me.import(input);
  await me.export(layer, 'GeoPackage');
  await me.open('Gate');
  await me.setTag('locked', 'yes');

  const file = new sqlite.Database(layer);
  file.exec(`UPDATE notes SET barrier = 'stile';
    INSERT INTO comments (note_fid, text) VALUES (1, 'Seen from the office')`);
  file.close();
  await me.import(layer);
  await expect(me.tag('barrier')).toHaveValue('stile');
  await expect(me.tag('locked')).toHaveValue('yes');
  await expect(me.panel).toContainText('Seen from the office');

  await me.desktop.answerSaveDialog(path.join(tempDir, 'notes.shp.zip'));
  await me.button('Export…').click();
  const dialog = me.page.getByRole('dialog');
  await dialog.getByText('Shapefile (zipped)').click();
  await dialog.getByRole('button', { name: 'Export…' }).click();
  await expect(dialog.getByRole('listitem')).toHaveText([
    /1 thread left out/,
    /“addr:street” is addr_str_1/,
  ]);
});
