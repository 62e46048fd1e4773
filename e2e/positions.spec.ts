import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { expect, test } from './support/fixtures';

test('the dialog draws each reading, lets one be chosen, and says where the notes fell', async ({
  launchPerson,
  tempDir,
}) => {
  const file = path.join(tempDir, 'trips.csv');
  const rows = ['Gate,46.512,14.253', 'Stile,46.52,14.26', 'Slip,-46.53,14.27'];
  await writeFile(
    file,
    ['name,start_lat,start_lon,end_lat,end_lon', ...rows.map((row) => `${row},-33.5,-70.25`)].join(
      '\n',
    ),
  );
  const me = await launchPerson({ files: [file] });
  const dialog = me.page.getByRole('dialog');
  const readings = dialog
    .getByRole('list', { name: 'Readings to choose from' })
    .getByRole('button');
  await expect(readings).toContainText([/start_lat.*in Austria/, /end_lat.*in Chile/]);
  await expect(dialog.getByRole('img', { name: 'Map of the readings' })).toBeVisible();
  await expect(me.button('Import')).toBeDisabled();

  await readings.last().click();
  await expect(dialog).toContainText('The notes lie in Chile.');
  await me.button('Choose again').click();
  await readings.first().press('Enter');
  await expect(dialog).toContainText('The notes lie in Austria.');
  await expect(dialog).toContainText(
    '1 note lies far from the rest: line 4, 10,000 km away at sea',
  );
  await me.acceptImport();
  await me.open('Gate');
  await expect(me.panel.getByLabel('Position')).toHaveValue('46.512, 14.253');
  await expect(me.tag('end_lat')).toHaveValue('-33.5');
});
