import path from 'node:path';
import { GdalSession } from '../app/formats/gdal/session';
import { makeLayer, writeFiles } from '../app/formats/testing/gis';
import { jpeg } from '../app/formats/testing/jpeg';
import { expect, test } from './support/fixtures';

const spot = (properties, lon = 9) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Point', coordinates: [lon, 48] },
});

test('a GeoPackage asks for its layer, and a shapefile without .prj for its system', async ({
  launchPerson,
  tempDir,
}) => {
  const gdal = new GdalSession();
  const inPackage = { output: 'survey.gpkg', driver: 'GPKG' } as const;
  const hives = [spot({ name: 'Hive', photo: 'DCIM/1.jpg' }), spot({ name: 'Swarm' }, 9.01)];
  await makeLayer(gdal, [spot({ name: 'Oak' })], { ...inPackage, outputLayer: 'trees' });
  const survey = await makeLayer(gdal, hives, { ...inPackage, outputLayer: 'hives', update: true });
  const pumps = await makeLayer(gdal, [spot({ name: 'Pump', ref: '007' })], {
    output: 'pumps.shp',
    driver: 'ESRI Shapefile',
    flags: ['-t_srs', 'EPSG:25832'],
  });
  gdal.close();
  delete pumps['pumps.prj'];
  writeFiles(tempDir, { ...survey, ...pumps, 'DCIM/1.jpg': jpeg() });
  const files = ['survey.gpkg', ...Object.keys(pumps)].map((name) => path.join(tempDir, name));
  const me = await launchPerson({ files });
  const dialog = me.page.getByRole('dialog');
  const importButton = dialog.getByRole('button', { name: 'Import', exact: true });

  await expect(dialog).toContainText('2 layers have points');
  await expect(importButton).toBeDisabled();
  await dialog.getByLabel('Layer', { exact: true }).selectOption({ label: 'hives (2 points)' });
  await expect(dialog).toContainText('1 photo');
  await importButton.click();

  await expect(dialog).toContainText('“pumps” has no .prj file');
  await dialog.getByLabel('Coordinate system').first().fill('EPSG:25832');
  await me.page.keyboard.press('Enter');
  await me.acceptImport();

  await me.open('Pump near:48,9,1m');
  await expect(me.tag('ref')).toHaveValue('007');
  await me.open('Swarm near:48,9.01,1m');
});
