import path from 'node:path';
import { expect, fixture, samples, test } from './support/fixtures';

const files = [
  {
    file: fixture('village.osn'),
    count: '3 notes · 2 comments',
    first: 'bench river',
    second: 'gate footpath',
  },
];
if (samples.available)
  files.push({
    file: samples.path('osm-notes/planet-dump-994-notes.osn'),
    count: '994 notes · 199 comments',
    first: 'Borchener Sperrungen',
    second: 'Penang Bottom Station',
  });

for (const { file, count, first, second } of files)
  test(`two desktops edit ${path.basename(file)} offline, and agree after a kill`, async ({
    server,
    launchPerson,
    tempDir,
  }) => {
    const a = await launchPerson({ files: [file], map: true });
    await a.acceptImport();
    await expect(a.status('Sync status')).toHaveText('Not connected');
    await a.join((await server.addUser('a')).invite);
    await a.upToDate();

    const b = await launchPerson();
    await b.join((await server.addUser('b')).invite);
    await b.upToDate();
    for (const person of [a, b]) await expect(person.status('Count')).toHaveText(count);

    await server.stop();
    for (const [person, key, value] of [
      [a, 'surface', 'from-a'],
      [b, 'access', 'from-b'],
    ]) {
      await person.open(first);
      await person.setTag(key, value);
      await person.open(second);
      await person.setTag('state', value);
      await expect(person.status('Sync status')).toHaveText('Offline · 2 waiting');
    }

    await a.desktop.kill();
    await a.desktop.launch();
    await expect(a.status('Sync status')).toHaveText('Offline · 2 waiting');
    await a.open(first);
    await expect(a.tag('surface')).toHaveValue('from-a');
    await a.open(second);
    await expect(a.tag('state')).toHaveValue('from-a');

    await server.start();
    for (const person of [a, b]) await person.upToDate();
    for (const person of [a, b]) {
      await person.open(first);
      await expect(person.tag('surface')).toHaveValue('from-a');
      await expect(person.tag('access')).toHaveValue('from-b');
      await person.open(second);
      const conflict = person.panel.getByRole('region', { name: 'Conflict in tag state' });
      await expect(conflict).toContainText('from-a');
      await expect(conflict).toContainText('from-b');
    }
    await expect(b.tag('state')).toHaveValue(await a.tag('state').inputValue());

    for (const [extension, format] of [
      ['osn', 'OSM notes (.osn)'],
      ['geojson', 'GeoJSON'],
    ]) {
      const exported = await a.export(path.join(tempDir, `a.${extension}`), format);
      expect(exported).toContain('from-a');
      expect(await b.export(path.join(tempDir, `b.${extension}`), format)).toBe(exported);
    }
  });
